package dev.homefree.bench.run.scheme;

import dev.homefree.ElidedLock;
import dev.homefree.bench.Names;
import dev.homefree.bench.own.UserClass;
import dev.homefree.machine.Machine;
import dev.homefree.machine.RetryPolicy;
import dev.homefree.machine.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/** A way to run critical sections, with the lock and profile where the scheme has them. */
public sealed interface Synchronization extends SchemeChoice {
  Guard newGuard(MachineSetup setup);

  /** A guard for free-running threads, however many. */
  default Guard newGuard(long seed, boolean traceConflicts) {
    return newGuard(new MachineSetup(1, seed, traceConflicts, Clock.REAL));
  }

  @Override
  default Optional<SchemeChoice> simulatedOn(Hardware hardware) {
    if (this == Direct.SEQUENTIAL) {
      return Optional.of(new Unlocked(hardware.alone()));
    }
    return hardware().isPresent() ? Optional.of(this) : Optional.empty();
  }

  @Override
  default int threadsFor(int requested) {
    return this == Direct.SEQUENTIAL ? 1 : requested;
  }

  static List<String> schemeNames() {
    return Stream.concat(Names.all(Direct.class).stream(), machineSchemeNames().stream()).toList();
  }

  static List<String> machineSchemeNames() {
    return Stream.concat(Names.all(Scheme.class).stream(), Stream.of(Chunked.TCC, Chunked.BULK))
        .toList();
  }

  static Synchronization parse(String scheme, LockChoice lock, Hardware profile) {
    return parse(scheme, lock, profile, CommitKind.ARBITER);
  }

  /** Only {@code bulk} uses {@code commit}. */
  static Synchronization parse(
      String scheme, LockChoice lock, Hardware profile, CommitKind commit) {
    var all = new ArrayList<Synchronization>(List.of(Direct.values()));
    for (Scheme onMachine : Scheme.values()) {
      all.add(new OnMachine(onMachine, lock, profile.forLock(onMachine)));
    }
    all.add(new Chunked(CommitKind.TOKEN, lock, profile.forChunks()));
    all.add(new Chunked(commit, lock, profile.forChunks()));
    return Names.choose("--scheme", scheme, all, Synchronization::schemeName);
  }

  static Synchronization parseForBarrier(String workload, String scheme, Hardware profile) {
    List<Synchronization> all =
        List.of(
            Direct.SEQUENTIAL,
            new AtBarrier(false, profile.alone()),
            new AtBarrier(true, profile.alone()));
    return Names.choose("--scheme for " + workload, scheme, all, Synchronization::schemeName);
  }

  /** The schemes that need no machine. */
  enum Direct implements Synchronization {
    ADAPTIVE,
    SEQUENTIAL,
    REENTRANT,
    SYNCHRONIZED;

    @Override
    public String schemeName() {
      return Names.of(this);
    }

    @Override
    public Guard newGuard(MachineSetup setup) {
      return switch (this) {
        case ADAPTIVE -> new Guard.Elided(new ElidedLock());
        case SEQUENTIAL -> new Guard.Sequential();
        case REENTRANT -> new Guard.Reentrant(new ReentrantLock());
        case SYNCHRONIZED -> new Guard.Monitor();
      };
    }
  }

  /** The baseline of a simulation: one core and no lock. */
  record Unlocked(Hardware profile) implements Synchronization {
    @Override
    public String schemeName() {
      return Direct.SEQUENTIAL.schemeName();
    }

    @Override
    public int threadsFor(int requested) {
      return 1;
    }

    @Override
    public Guard newGuard(MachineSetup setup) {
      return new Guard.Unlocked(setup.newMachine(profile));
    }

    @Override
    public Optional<Hardware> hardware() {
      return Optional.of(profile);
    }
  }

  /** Sections as lazy chunks, with a base lock to fall back on. */
  record Chunked(CommitKind protocol, LockChoice lock, Hardware profile)
      implements Synchronization {
    private static final String TCC = "tcc";
    private static final String BULK = "bulk";

    @Override
    public String schemeName() {
      return protocol == CommitKind.TOKEN ? TCC : BULK;
    }

    @Override
    public Guard newGuard(MachineSetup setup) {
      Machine machine = setup.builder(profile).chunks(profile.adjust(protocol.policy())).build();
      return new Guard.Elided(
          machine.chunks().newLock(lock.newLock()),
          Optional.of(machine),
          setup.clock().meterOn(machine));
    }

    @Override
    public Optional<CommitKind> commit() {
      return Optional.of(protocol);
    }

    @Override
    public Optional<LockChoice> baseLock() {
      return Optional.of(lock);
    }

    @Override
    public Optional<Hardware> hardware() {
      return Optional.of(profile);
    }
  }

  /** A barrier on a machine, for a workload that has no lock and so no guard. */
  record AtBarrier(boolean speculative, Hardware profile) implements Synchronization {
    @Override
    public String schemeName() {
      return Names.of(speculative ? Scheme.SPECULATIVE : Scheme.STANDARD);
    }

    public MachineBarrier newBarrier(MachineSetup setup) {
      return new MachineBarrier(setup.newMachine(profile), setup, speculative);
    }

    @Override
    public Guard newGuard(MachineSetup setup) {
      throw new UnsupportedOperationException("a barrier cannot guard critical sections");
    }

    @Override
    public Optional<Hardware> hardware() {
      return Optional.of(profile);
    }
  }

  /** A scheme over a base lock, each guard on a machine of its own. */
  record OnMachine(Scheme scheme, LockChoice lock, Hardware profile) implements Synchronization {
    @Override
    public String schemeName() {
      return Names.of(scheme);
    }

    @Override
    public Guard newGuard(MachineSetup setup) {
      Machine machine = setup.newMachine(profile);
      return new Guard.Elided(
          profile.adjust(machine.lockBuilder(scheme, lock.newLock())).build(),
          Optional.of(machine),
          setup.clock().meterOn(machine));
    }

    @Override
    public Optional<LockChoice> baseLock() {
      return Optional.of(lock);
    }

    @Override
    public Optional<Hardware> hardware() {
      return Optional.of(profile);
    }
  }

  /** A user's retry policy over a base lock. */
  record OwnPolicy(UserClass type, LockChoice lock, Hardware profile) implements Synchronization {
    @Override
    public String schemeName() {
      return type.name();
    }

    @Override
    public Guard newGuard(MachineSetup setup) {
      Machine machine = setup.newMachine(profile);
      return new Guard.Elided(
          machine.newRetryingLock(type.newInstance(RetryPolicy.class), lock.newLock()),
          Optional.of(machine),
          setup.clock().meterOn(machine));
    }

    @Override
    public Optional<LockChoice> baseLock() {
      return Optional.of(lock);
    }

    @Override
    public Optional<Hardware> hardware() {
      return Optional.of(profile);
    }
  }
}
