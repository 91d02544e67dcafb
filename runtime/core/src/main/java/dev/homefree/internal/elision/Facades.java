package dev.homefree.internal.elision;

import dev.homefree.ElidedLock;
import dev.homefree.internal.section.LockCore;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Lets the engines make an {@link ElidedLock} without exporting its constructor. */
public final class Facades {
  private static final MethodHandle NEW_LOCK = findConstructor();

  private Facades() {}

  public static ElidedLock lockOver(LockCore core) {
    try {
      return (ElidedLock) NEW_LOCK.invokeExact(core);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError("the constructor throws nothing checked", e);
    }
  }

  private static MethodHandle findConstructor() {
    try {
      return MethodHandles.privateLookupIn(ElidedLock.class, MethodHandles.lookup())
          .findConstructor(ElidedLock.class, MethodType.methodType(void.class, LockCore.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("ElidedLock(LockCore)", e);
    }
  }
}
