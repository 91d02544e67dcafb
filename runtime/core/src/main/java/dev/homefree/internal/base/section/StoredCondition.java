package dev.homefree.internal.base.section;

import java.io.Serial;
import java.io.Serializable;

/** A serialized condition. This class's name and component are a stored format. */
public record StoredCondition(Object lock) implements Serializable {
  @Serial
  private Object readResolve() {
    return ((LockCore) lock).newCondition();
  }
}
