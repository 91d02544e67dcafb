package dev.homefree.internal.machine.clock;

import java.util.concurrent.ThreadFactory;

/** The real threads under simulated ones: virtual where the JDK has them, as they switch faster. */
final class Carriers {
  private static final int FIRST_JDK_WITHOUT_PINNING = 24;
  private static final ThreadFactory FACTORY = chooseFactory();

  private Carriers() {}

  static Thread newThread(Runnable task, String name) {
    Thread thread = FACTORY.newThread(task);
    thread.setName(name);
    thread.setDaemon(true);
    return thread;
  }

  private static ThreadFactory chooseFactory() {
    if (Runtime.version().feature() < FIRST_JDK_WITHOUT_PINNING) {
      return Thread::new;
    }
    try {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      return (ThreadFactory)
          Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JDK should have virtual threads", e);
    }
  }
}
