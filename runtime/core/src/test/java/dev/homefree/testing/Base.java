package dev.homefree.testing;

import dev.homefree.machine.BaseLock;

/** The base locks that elide, for parameterized tests. */
public enum Base {
  TTAS,
  MCS,
  TICKET,
  CLH;

  public BaseLock create() {
    return switch (this) {
      case TTAS -> BaseLock.ttas();
      case MCS -> BaseLock.mcs();
      case TICKET -> BaseLock.ticket();
      case CLH -> BaseLock.clh();
    };
  }
}
