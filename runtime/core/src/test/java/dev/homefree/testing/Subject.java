package dev.homefree.testing;

import dev.homefree.ElidedLock;
import dev.homefree.ElidedReadWriteLock;
import dev.homefree.Tx;
import dev.homefree.internal.Facades;
import dev.homefree.internal.fast.lock.FastLock;
import dev.homefree.internal.fast.lock.Mode;
import dev.homefree.internal.fast.lock.QueuedMutex;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Chunks;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One kind of lock under test.
 *
 * @param elides whether an undisturbed section runs speculatively
 * @param opaque whether even a doomed body is promised a consistent view
 */
public record Subject(String name, boolean elides, boolean opaque, Supplier<Fixture> factory) {
  /** A lock, a second one of the same kind, and how a holder of either reaches the data. */
  public record Fixture(ElidedLock lock, ElidedLock other, Supplier<Tx> holderTx) {}

  public boolean hasSafeOwner() {
    return name.startsWith(Scheme.SPECULATIVE.name());
  }

  public boolean runsChunks() {
    return name.endsWith(" chunks");
  }

  public static Stream<Subject> all() {
    return Stream.of(fast(), onMachines(), lazy()).flatMap(subjects -> subjects);
  }

  public static Stream<Subject> fast() {
    return Stream.of(
        fast("default", true, ElidedLock::new),
        fast("fair", true, () -> new ElidedLock(true)),
        fast("polling", true, () -> pinned(Mode.POLLING)),
        fast("buffering", true, () -> pinned(Mode.BUFFERING)),
        fast("backing off", true, () -> pinned(Mode.BACKING_OFF)),
        fast("holding", false, () -> pinned(Mode.HOLDING)),
        fast("taking turns", false, () -> pinned(Mode.TAKING_TURNS)),
        fast("wrapped ReentrantLock", true, () -> ElidedLock.wrap(new ReentrantLock())),
        fast("wrapped StampedLock", true, () -> ElidedLock.wrap(new StampedLock().asWriteLock())),
        fast("wrapped fair ReentrantLock", true, () -> ElidedLock.wrap(new ReentrantLock(true))),
        fast("fair write lock", true, () -> new ElidedReadWriteLock(true).writeLock()),
        fast("write lock", true, () -> new ElidedReadWriteLock().writeLock()));
  }

  public static Stream<Subject> onMachines() {
    return Stream.of(Scheme.values())
        .flatMap(scheme -> Stream.of(Base.values()).map(base -> onMachine(scheme, base)));
  }

  /**
   * A chunk can see part of a commit, but never a lock holder's work, which is what the suites
   * force.
   */
  public static Stream<Subject> lazy() {
    return Stream.of(Paper.values())
        .map(
            paper ->
                new Subject(
                    paper + " chunks",
                    true,
                    true,
                    () -> {
                      Machine machine =
                          Machine.builder().profile(Profile.ideal()).chunks(paper.policy()).build();
                      Chunks chunks = machine.chunks();
                      return new Fixture(
                          chunks.newLock(BaseLock.ttas()),
                          chunks.newLock(BaseLock.mcs()),
                          machine::tx);
                    }));
  }

  public static ElidedLock pinned(Mode mode) {
    return Facades.lockOver(FastLock.pinned(new QueuedMutex(false), mode));
  }

  private static Subject fast(String name, boolean elides, Supplier<ElidedLock> locks) {
    return new Subject(name, elides, true, () -> new Fixture(locks.get(), locks.get(), Tx::plain));
  }

  private static Subject onMachine(Scheme scheme, Base base) {
    return new Subject(
        scheme + " on " + base,
        scheme != Scheme.STANDARD && scheme != Scheme.SPECULATIVE,
        !scheme.name().startsWith("SLR") && scheme != Scheme.SPECULATIVE,
        () -> {
          Machine machine = Machine.builder().profile(Profile.ideal()).build();
          return new Fixture(
              machine.newLock(scheme, base.create()),
              machine.newLock(scheme, base.create()),
              machine::tx);
        });
  }

  @Override
  public String toString() {
    return name;
  }
}
