package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.section.LockCore;
import java.io.Serial;
import java.io.Serializable;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * A serialized lock, which comes back unlocked and with no counts. The names of these classes and
 * of their components are a stored format.
 *
 * @param mutex a {@link Kind}, or the lock that was wrapped
 */
record StoredLock(Object mutex, boolean fair, @Nullable String name) implements Serializable {
  enum Kind {
    EXCLUSIVE,
    READ_WRITE
  }

  /** The read side of the write lock. */
  record ReadSide(Object writeSide, @Nullable String name) implements Serializable {
    @Serial
    private Object readResolve() {
      return named(new ReadCore((FastLock) writeSide), name);
    }
  }

  @Serial
  private Object readResolve() {
    return named(
        mutex instanceof Lock wrapped
            ? FastLock.wrapping(wrapped)
            : FastLock.adaptive(
                mutex == Kind.READ_WRITE ? new ReadWriteMutex(fair) : new QueuedMutex(fair)),
        name);
  }

  private static LockCore named(LockCore lock, @Nullable String name) {
    if (name != null) {
      lock.setName(name);
    }
    return lock;
  }
}
