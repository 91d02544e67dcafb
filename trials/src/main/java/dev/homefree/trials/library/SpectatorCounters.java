package dev.homefree.trials.library;

import com.netflix.spectator.api.CompositeRegistry;
import com.netflix.spectator.api.DefaultRegistry;
import com.netflix.spectator.api.Id;
import com.netflix.spectator.api.Spectator;
import dev.homefree.trials.Load;
import java.util.List;
import java.util.stream.Stream;

/**
 * The global registry finds a counter under a read lock. Reported in Netflix/spectator pull 1036.
 */
public final class SpectatorCounters implements Load {
  private final CompositeRegistry registry = Spectator.globalRegistry();
  private final List<Id> ids;

  public SpectatorCounters() {
    registry.add(new DefaultRegistry());
    ids =
        Stream.of("get", "put", "post", "head")
            .map(verb -> registry.createId("calls").withTag("verb", verb))
            .toList();
    ids.forEach(id -> registry.counter(id).increment());
  }

  @Override
  public long run(int thread, int turn) {
    return Load.expect(registry.counter(ids.get(turn & 3)).count(), 1L);
  }
}
