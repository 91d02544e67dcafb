package dev.homefree.bench.scheme;

import dev.homefree.ElidedLock;
import dev.homefree.bench.Names;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/** A way to run critical sections, with the lock and profile where the scheme has them. */
public sealed interface Synchronization extends SchemeChoice {
  Guard newGuard(long seed, boolean traceConflicts);

  @Override
  default int threadsFor(int requested) {
    return this == Direct.SEQUENTIAL ? 1 : requested;
  }

  static List<String> schemeNames() {
    return Stream.concat(Names.all(Direct.class).stream(), Names.all(Scheme.class).stream())
        .toList();
  }

  static Synchronization parse(String scheme, LockKind lock, ProfileKind profile) {
    var all = new ArrayList<Synchronization>(List.of(Direct.values()));
    for (Scheme onMachine : Scheme.values()) {
      all.add(new OnMachine(onMachine, lock, profile));
    }
    return Names.choose("--scheme", scheme, all, Synchronization::schemeName);
  }

  /** The schemes that need no machine. */
  enum Direct implements Synchronization {
    ADAPTIVE,
    SEQUENTIAL,
    REENTRANT;

    @Override
    public String schemeName() {
      return Names.of(this);
    }

    @Override
    public Guard newGuard(long seed, boolean traceConflicts) {
      return switch (this) {
        case ADAPTIVE -> new Guard.Elided(new ElidedLock());
        case SEQUENTIAL -> new Guard.Sequential();
        case REENTRANT -> new Guard.Reentrant(new ReentrantLock());
      };
    }
  }

  /** A scheme over a base lock, each guard on a machine of its own. */
  record OnMachine(Scheme scheme, LockKind lock, ProfileKind profile) implements Synchronization {
    @Override
    public String schemeName() {
      return Names.of(scheme);
    }

    @Override
    public Guard newGuard(long seed, boolean traceConflicts) {
      Machine machine = profile.newMachine(seed, traceConflicts);
      return new Guard.Elided(machine.newLock(scheme, lock.newLock()), Optional.of(machine));
    }

    @Override
    public Optional<LockKind> baseLock() {
      return Optional.of(lock);
    }

    @Override
    public Optional<ProfileKind> hardware() {
      return Optional.of(profile);
    }
  }
}
