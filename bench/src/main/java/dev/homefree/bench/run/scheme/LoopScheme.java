package dev.homefree.bench.run.scheme;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A way to run a loop.
 *
 * @param epochSize null to leave it to the loop
 * @param onMachine true for {@code tls}, and for {@code sequential} on a simulated clock
 */
public record LoopScheme(
    Kind kind, @Nullable Integer epochSize, Hardware profile, boolean onMachine)
    implements SchemeChoice {
  public static final int MAX_EPOCH_SIZE = 1 << 20;
  private static final int MAX_MACHINE_THREADS = 64;

  /** The values of {@code --scheme} for loops. */
  public enum Kind {
    ADAPTIVE,
    SEQUENTIAL,
    TLS
  }

  public static LoopScheme parse(String scheme, @Nullable Integer epochSize, Hardware profile) {
    Kind kind = Names.parse("--scheme for a loop", scheme, Kind.class);
    return new LoopScheme(
        kind,
        kind == Kind.SEQUENTIAL ? null : epochSize,
        switch (kind) {
          case TLS -> profile.forLoops();
          case SEQUENTIAL, ADAPTIVE -> Hardware.HASWELL;
        },
        kind == Kind.TLS);
  }

  @Override
  public String schemeName() {
    return Names.of(kind);
  }

  @Override
  public int threadsFor(int requested) {
    return switch (kind) {
      case ADAPTIVE -> requested;
      case SEQUENTIAL -> 1;
      case TLS -> UsageException.checkRange("--threads for tls", requested, 1, MAX_MACHINE_THREADS);
    };
  }

  @Override
  public Optional<Hardware> hardware() {
    return onMachine ? Optional.of(profile) : Optional.empty();
  }

  @Override
  public Optional<SchemeChoice> simulatedOn(Hardware hardware) {
    return kind == Kind.ADAPTIVE
        ? Optional.empty()
        : Optional.of(
            new LoopScheme(
                kind, epochSize, kind == Kind.TLS ? hardware.forLoops() : hardware.alone(), true));
  }

  /** Returns the loop to speculate on, or nothing if the plain loop is to run. */
  public Optional<LoopEngine> newEngine(MachineSetup setup) {
    if (kind == Kind.SEQUENTIAL && !onMachine) {
      return Optional.empty();
    }
    return Optional.of(
        new LoopEngine(onMachine ? setup.newMachine(profile) : null, profile, setup, epochSize));
  }
}
