package dev.homefree.bench.run.scheme;

import dev.homefree.machine.BaseLock;

/** The values of {@code --lock}. */
public enum LockKind {
  TTAS,
  MCS,
  TICKET,
  CLH;

  BaseLock newLock() {
    return switch (this) {
      case TTAS -> BaseLock.ttas();
      case MCS -> BaseLock.mcs();
      case TICKET -> BaseLock.ticket();
      case CLH -> BaseLock.clh();
    };
  }
}
