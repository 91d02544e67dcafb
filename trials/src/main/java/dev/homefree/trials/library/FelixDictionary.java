package dev.homefree.trials.library;

import dev.homefree.trials.Load;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.felix.scr.impl.helper.ReadOnlyDictionary;

/** A component's properties are in a {@code Hashtable}. Reported in open-liberty issue 15985. */
public final class FelixDictionary implements Load {
  private static final List<String> KEYS = List.of("host", "port", "user", "realm");

  private final ReadOnlyDictionary properties =
      new ReadOnlyDictionary(
          KEYS.stream().collect(Collectors.<String, String, Object>toMap(key -> key, key -> key)));

  @Override
  public long run(int thread, int turn) {
    String key = KEYS.get(turn & 3);
    return Load.expect(properties.get(key), key);
  }
}
