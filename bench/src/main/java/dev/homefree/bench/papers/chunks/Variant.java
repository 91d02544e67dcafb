package dev.homefree.bench.papers.chunks;

import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.machine.ChunkPolicy;
import dev.homefree.machine.Machine;
import java.util.Optional;

/**
 * A named design. Policies are equal only to themselves, so keep a variant in a constant if its
 * runs are to be shared.
 *
 * @param policy empty for ordinary accesses, which nothing orders or makes atomic
 */
public record Variant(String name, Optional<ChunkPolicy> policy) {
  public static final Variant UNORDERED = new Variant("unordered", Optional.empty());

  public static Variant of(String name, ChunkPolicy policy) {
    return new Variant(name, Optional.of(policy));
  }

  public Guard newGuard(Machine.Builder hardware) {
    policy.ifPresent(hardware::chunks);
    Machine machine = hardware.simulatedClock(true).build();
    return policy.isPresent() ? new ChunkGuard(machine) : new Guard.Unlocked(machine);
  }

  @Override
  public String toString() {
    return name;
  }
}
