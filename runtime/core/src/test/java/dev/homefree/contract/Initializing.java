package dev.homefree.contract;

import java.lang.invoke.MethodHandles;

/** A class whose initializer runs whatever it was defined with. */
final class Initializing {
  static {
    try {
      MethodHandles.classData(MethodHandles.lookup(), "_", Runnable.class).run();
    } catch (IllegalAccessException e) {
      throw new LinkageError("no class data", e);
    }
  }

  private Initializing() {}
}
