package dev.homefree.bench.scheme;

import dev.homefree.ElidedLock;
import dev.homefree.bench.Names;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/**
 * A value of {@code --scheme}, with the lock and profile where the scheme has them. Two that would
 * behave alike are equal.
 */
public sealed interface Synchronization extends Serializable {
  /** The scheme's command-line name. */
  String schemeName();

  Guard newGuard(long seed, boolean traceConflicts);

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
      Machine machine =
          Machine.builder()
              .profile(profile.profile())
              .seed(seed)
              .traceConflicts(traceConflicts)
              .build();
      return new Guard.Elided(machine.newLock(scheme, lock.newLock()));
    }
  }
}
