package dev.homefree.internal.elision;

import dev.homefree.ElidedLock;
import dev.homefree.internal.section.LockCore;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;

/** Converts between an {@link ElidedLock} and its core, without exporting either direction. */
public final class Facades {
  private static final MethodHandle NEW_LOCK;
  private static final VarHandle CORE;

  static {
    try {
      MethodHandles.Lookup inside =
          MethodHandles.privateLookupIn(ElidedLock.class, MethodHandles.lookup());
      NEW_LOCK =
          inside.findConstructor(
              ElidedLock.class, MethodType.methodType(void.class, LockCore.class));
      CORE = inside.findVarHandle(ElidedLock.class, "core", LockCore.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("ElidedLock's internals", e);
    }
  }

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

  public static LockCore coreOf(ElidedLock lock) {
    return (LockCore) CORE.get(lock);
  }
}
