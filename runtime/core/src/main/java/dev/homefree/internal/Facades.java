package dev.homefree.internal;

import dev.homefree.ElidedLock;
import dev.homefree.SpeculativeLoop;
import dev.homefree.internal.base.loop.LoopCore;
import dev.homefree.internal.base.section.LockCore;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Wraps cores in the exported locks and loops, without exporting the way. */
public final class Facades {
  private static final MethodHandle NEW_LOCK;
  private static final MethodHandle NEW_LOOP;

  static {
    try {
      MethodHandles.Lookup inside =
          MethodHandles.privateLookupIn(ElidedLock.class, MethodHandles.lookup());
      NEW_LOCK =
          inside.findConstructor(
              ElidedLock.class, MethodType.methodType(void.class, LockCore.class));
      NEW_LOOP =
          MethodHandles.privateLookupIn(SpeculativeLoop.class, MethodHandles.lookup())
              .findConstructor(
                  SpeculativeLoop.class, MethodType.methodType(void.class, LoopCore.class));

    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the facades' internals", e);
    }
  }

  private Facades() {}

  public static ElidedLock lockOver(LockCore core) {
    return (ElidedLock) construct(NEW_LOCK, core);
  }

  public static SpeculativeLoop loopOver(LoopCore core) {
    return (SpeculativeLoop) construct(NEW_LOOP, core);
  }

  private static Object construct(MethodHandle constructor, Object core) {
    try {
      return constructor.invoke(core);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError("the constructor throws nothing checked", e);
    }
  }
}
