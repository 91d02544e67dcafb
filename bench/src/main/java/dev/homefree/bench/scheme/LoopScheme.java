package dev.homefree.bench.scheme;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A way to run a loop.
 *
 * @param epochSize null to leave it to the loop
 */
public record LoopScheme(Kind kind, @Nullable Integer epochSize, ProfileKind profile)
    implements SchemeChoice {
  public static final int MAX_EPOCH_SIZE = 1 << 20;
  private static final int MAX_MACHINE_THREADS = 64;

  /** The values of {@code --scheme} for loops. */
  public enum Kind {
    ADAPTIVE,
    SEQUENTIAL,
    TLS
  }

  public static LoopScheme parse(String scheme, @Nullable Integer epochSize, ProfileKind profile) {
    Kind kind = Names.parse("--scheme for a loop", scheme, Kind.class);
    return new LoopScheme(kind, kind == Kind.SEQUENTIAL ? null : epochSize, profile);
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
  public Optional<ProfileKind> hardware() {
    return kind == Kind.TLS ? Optional.of(profile) : Optional.empty();
  }

  /** Returns the loop to speculate on, or nothing if the plain loop is to run. */
  public Optional<LoopEngine> newEngine(int threads, long seed, boolean traceConflicts) {
    return switch (kind) {
      case ADAPTIVE -> Optional.of(new LoopEngine(null, threads, epochSize));
      case SEQUENTIAL -> Optional.empty();
      case TLS ->
          Optional.of(new LoopEngine(profile.newMachine(seed, traceConflicts), threads, epochSize));
    };
  }
}
