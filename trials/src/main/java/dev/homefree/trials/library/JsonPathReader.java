package dev.homefree.trials.library;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.homefree.trials.Load;
import java.util.List;

/** Every hit reorders an LRU cache under a {@code ReentrantLock}. Reported in apache/pinot 7403. */
public final class JsonPathReader implements Load {
  private static final List<String> PATHS = List.of("$.a", "$.b", "$.in.c", "$.in.d");

  private final DocumentContext document = JsonPath.parse("{a: 0, b: 1, in: {c: 2, d: 3}}");

  @Override
  public long run(int thread, int turn) {
    Object found = document.read(PATHS.get(turn & 3));
    return Load.expect(found, turn & 3);
  }
}
