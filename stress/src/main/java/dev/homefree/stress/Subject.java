package dev.homefree.stress;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.internal.Facades;
import dev.homefree.internal.fast.lock.FastLock;
import dev.homefree.internal.fast.lock.Mode;
import dev.homefree.internal.fast.lock.QueuedMutex;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * A lock to race on. Each test goes round all of them, which costs far fewer forked JVMs than a
 * test per lock would.
 *
 * @param holderTx how a thread reaches data between {@code lock()} and {@code unlock()}
 */
record Subject(String name, ElidedLock lock, Supplier<Tx> holderTx) {
  /** Long enough runs of one lock that the two actors fall into step on it. */
  private static final int STATES_PER_TURN = 16;

  private static final AtomicInteger STATES = new AtomicInteger();

  static final List<Subject> ALL =
      List.of(
          fast("default", new ElidedLock()),
          pinned(Mode.POLLING),
          pinned(Mode.BUFFERING),
          fast("wrapped", ElidedLock.wrap(new ReentrantLock())),
          onMachine(Scheme.HLE, BaseLock.ttas()),
          onMachine(Scheme.HLE_SCM, BaseLock.mcs()),
          onMachine(Scheme.HLE_EXTENDED, BaseLock.ticket()),
          onMachine(Scheme.SLE, BaseLock.clh()));

  static Subject next() {
    return ALL.get(Math.floorMod(STATES.getAndIncrement() / STATES_PER_TURN, ALL.size()));
  }

  static Subject pinned(Mode mode) {
    return fast(mode.name(), Facades.lockOver(FastLock.pinned(new QueuedMutex(false), mode)));
  }

  private static Subject fast(String name, ElidedLock lock) {
    return new Subject(name, lock, Tx::plain);
  }

  private static Subject onMachine(Scheme scheme, BaseLock base) {
    Machine machine = Machine.builder().build();
    // Only the extended scheme needs to see a holder's accesses; the others get the harder case.
    Supplier<Tx> holderTx = scheme == Scheme.HLE_EXTENDED ? machine::tx : Tx::plain;
    return new Subject(scheme.name(), machine.newLock(scheme, base), holderTx);
  }
}
