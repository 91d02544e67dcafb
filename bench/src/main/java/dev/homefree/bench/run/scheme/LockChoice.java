package dev.homefree.bench.run.scheme;

import dev.homefree.bench.own.UserClass;
import dev.homefree.machine.BaseLock;
import java.io.Serializable;

/** A value of {@code --lock}. */
public sealed interface LockChoice extends Serializable permits LockKind, LockChoice.Own {
  String lockName();

  BaseLock newLock();

  /** The user's. */
  record Own(UserClass type) implements LockChoice {
    @Override
    public String lockName() {
      return type.name();
    }

    @Override
    public BaseLock newLock() {
      return type.newInstance(BaseLock.class);
    }
  }
}
