package dev.homefree.agent.setup;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.concurrent.Callable;

/**
 * Defined in a loader of its own, so that what is opened to it is not opened to the application.
 */
public final class Opener implements Callable<Object> {
  @Override
  public Object call() throws ReflectiveOperationException {
    Field trusted = MethodHandles.Lookup.class.getDeclaredField("IMPL_LOOKUP");
    trusted.setAccessible(true);
    return trusted.get(null);
  }
}
