package dev.homefree.bench.run.scheme;

import dev.homefree.bench.Names;
import dev.homefree.machine.BaseLock;

/** The project's own values of {@code --lock}. */
public enum LockKind implements LockChoice {
  TTAS,
  MCS,
  TICKET,
  CLH;

  @Override
  public String lockName() {
    return Names.of(this);
  }

  @Override
  public BaseLock newLock() {
    return switch (this) {
      case TTAS -> BaseLock.ttas();
      case MCS -> BaseLock.mcs();
      case TICKET -> BaseLock.ticket();
      case CLH -> BaseLock.clh();
    };
  }
}
