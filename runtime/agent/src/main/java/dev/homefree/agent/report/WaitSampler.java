package dev.homefree.agent.report;

import dev.homefree.agent.setup.Threads;
import dev.homefree.agent.weave.Place;
import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how long threads wait for each lock in the JVM, woven or not, by looking now and then
 * at which are blocked. Only those have their stacks read.
 */
final class WaitSampler {
  private static final int DEPTH = 24;
  private static final String LOCKS = "java.util.concurrent.locks.";

  private final Ledger ledger;
  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();

  WaitSampler(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Charges each waiting thread's lock with the time since the last sample. */
  @SuppressWarnings("deprecation") // Its successor is not in JDK 17.
  void sample(long nanos) {
    List<Thread> waiting =
        Threads.all().stream()
            .filter(
                thread ->
                    thread.getState() == Thread.State.BLOCKED
                        || isLock(LockSupport.getBlocker(thread)))
            .toList();
    if (waiting.isEmpty()) {
      return;
    }
    ThreadInfo[] infos =
        threads.getThreadInfo(waiting.stream().mapToLong(Thread::getId).toArray(), DEPTH);
    for (int i = 0; i < infos.length; i++) {
      if (infos[i] == null) {
        sampleVirtual(waiting.get(i), nanos);
      } else if (infos[i].getLockInfo() != null) {
        LockInfo lock = infos[i].getLockInfo();
        if (infos[i].getThreadState() == Thread.State.BLOCKED || isLock(lock.getClassName())) {
          charge(lock.getClassName(), lock.getIdentityHashCode(), infos[i].getStackTrace(), nanos);
        }
      }
    }
  }

  /**
   * The JVM does not say which monitor a virtual thread is waiting for, so the place stands for it.
   */
  private void sampleVirtual(Thread thread, long nanos) {
    StackTraceElement[] stack = thread.getStackTrace();
    Object blocker = LockSupport.getBlocker(thread);
    if (blocker != null && isLock(blocker)) {
      charge(blocker.getClass().getName(), System.identityHashCode(blocker), stack, nanos);
    } else if (thread.getState() == Thread.State.BLOCKED && stack.length > 0) {
      charge("a monitor", stack[0].hashCode(), stack, nanos);
    }
  }

  private static boolean isLock(@Nullable Object blocker) {
    return blocker != null && isLock(blocker.getClass().getName());
  }

  /**
   * Leaves out conditions, latches and queues, on which threads wait for work and not for each
   * other.
   */
  private static boolean isLock(String blocker) {
    return blocker.contains("Lock")
        && !blocker.contains("Condition")
        && !blocker.contains("LockSupport");
  }

  private void charge(String type, int identity, StackTraceElement[] stack, long nanos) {
    // The agent's own queues count their time themselves.
    if (type.startsWith("java.lang.Homefree") || type.startsWith("dev.homefree.agent.")) {
      return;
    }
    List<StackTraceElement> frames = Stream.of(stack).filter(frame -> !isMachinery(frame)).toList();
    if (frames.isEmpty()
        || frames.stream()
            .anyMatch(frame -> frame.getClassName().startsWith("dev.homefree.agent."))) {
      return;
    }
    StackTraceElement taking = frames.get(0);
    Optional<StackTraceElement> caller = frames.stream().filter(frame -> !isJdk(frame)).findFirst();
    boolean shared = Stream.of(stack).anyMatch(frame -> frame.getClassName().endsWith("$ReadLock"));
    ledger
        .of(type, identity)
        .waited(
            new LockAccount.Wait(
                describe(taking),
                taking.getClassName(),
                isJdk(taking),
                isJdk(taking) ? caller.map(WaitSampler::describe).orElse(null) : null,
                !shared),
            nanos);
  }

  private static boolean isMachinery(StackTraceElement frame) {
    String name = frame.getClassName();
    return Stream.of(
                LOCKS,
                "jdk.internal.misc.",
                "java.lang.invoke.",
                "java.lang.Homefree",
                "java.lang.VirtualThread")
            .anyMatch(name::startsWith)
        || name.equals("java.lang.Object")
        || name.contains("$$Homefree");
  }

  private static boolean isJdk(StackTraceElement frame) {
    String module = frame.getModuleName();
    return module != null && (module.startsWith("java.") || module.startsWith("jdk."));
  }

  /** As {@link Place#describe}, without the loader and the module. */
  private static String describe(StackTraceElement frame) {
    return new StackTraceElement(
            frame.getClassName(), frame.getMethodName(), frame.getFileName(), frame.getLineNumber())
        .toString();
  }
}
