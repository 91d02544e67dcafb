package dev.homefree.bench.workload.micro.peers;

import dev.homefree.bench.workload.micro.sets.SharedSet;

/** What Homefree's locks are compared with. */
public enum Peer {
  REENTRANT_LOCK,
  FAIR_REENTRANT_LOCK,
  SYNCHRONIZED,
  READ_WRITE_LOCK,
  STAMPED_LOCK,
  SKIP_LIST,
  SCALA_STM,
  MULTIVERSE;

  /** Returns an empty tree under this peer. */
  public SharedSet newTree() {
    return switch (this) {
      case REENTRANT_LOCK -> new LockedTree.Reentrant(false);
      case FAIR_REENTRANT_LOCK -> new LockedTree.Reentrant(true);
      case SYNCHRONIZED -> new LockedTree.Monitor();
      case READ_WRITE_LOCK -> new LockedTree.ReadWrite();
      case STAMPED_LOCK -> new LockedTree.Stamped();
      case SKIP_LIST -> new SkipListSet();
      case SCALA_STM -> new ScalaStmSet();
      case MULTIVERSE -> new MultiverseSet();
    };
  }
}
