package dev.homefree.bench.run.scheme;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.machine.Machine;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;

/** A workload's one global lock, elided or not. */
public interface Guard {
  /** Runs a critical section. The body may run more than once. */
  <T> T call(Function<Tx, T> body);

  /** The lock whose statistics describe the run. A baseline has none. */
  default Optional<ElidedLock> elidedLock() {
    return Optional.empty();
  }

  /** The machine that the lock is on, if any. */
  default Optional<Machine> machine() {
    return Optional.empty();
  }

  /** Where to charge for computation. */
  default Meter meter() {
    return Meter.NONE;
  }

  /** No lock, for one simulated thread, whose accesses the machine times. */
  record Unlocked(Machine simulator) implements Guard {
    @Override
    public <T> T call(Function<Tx, T> body) {
      return body.apply(simulator.tx());
    }

    @Override
    public Optional<Machine> machine() {
      return Optional.of(simulator);
    }

    @Override
    public Meter meter() {
      return Clock.SIMULATED.meterOn(simulator);
    }
  }

  /** No lock and no tracking, for one thread. */
  record Sequential() implements Guard {
    @Override
    public <T> T call(Function<Tx, T> body) {
      return body.apply(Tx.plain());
    }
  }

  /** The JDK's lock, with no tracking. */
  record Reentrant(ReentrantLock lock) implements Guard {
    @Override
    public <T> T call(Function<Tx, T> body) {
      lock.lock();
      try {
        return body.apply(Tx.plain());
      } finally {
        lock.unlock();
      }
    }
  }

  /** A monitor, with no tracking. */
  record Monitor() implements Guard {
    @Override
    public synchronized <T> T call(Function<Tx, T> body) {
      return body.apply(Tx.plain());
    }
  }

  /** The default lock, or one on a machine. */
  record Elided(ElidedLock lock, Optional<Machine> machine, Meter meter) implements Guard {
    public Elided(ElidedLock lock) {
      this(lock, Optional.empty(), Meter.NONE);
    }

    @Override
    public <T> T call(Function<Tx, T> body) {
      return lock.call(body);
    }

    @Override
    public Optional<ElidedLock> elidedLock() {
      return Optional.of(lock);
    }
  }
}
