package dev.homefree.agent.setup;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.function.Function;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Defined in a loader of its own, so that what is exported to it is not exported to the
 * application. Given a class file it defines that in the boot loader; given null it returns the
 * trusted lookup.
 */
public final class Opener implements Function<byte @Nullable [], Object> {
  @Override
  public Object apply(byte @Nullable [] classFile) {
    Unsafe unsafe = Unsafe.getUnsafe();
    if (classFile != null) {
      // Extending the boot class path could not reach java.lang, and would turn off class sharing.
      return unsafe.defineClass(null, classFile, 0, classFile.length, null, null);
    }
    try {
      unsafe.ensureClassInitialized(MethodHandles.Lookup.class);
      Field trusted = MethodHandles.Lookup.class.getDeclaredField("IMPL_LOOKUP");
      return unsafe.getReference(
          unsafe.staticFieldBase(trusted), unsafe.staticFieldOffset(trusted));
    } catch (NoSuchFieldException e) {
      throw new LinkageError("the trusted lookup", e);
    }
  }
}
