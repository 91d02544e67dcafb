package dev.homefree.agent.setup;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Lists the JVM's threads without pausing them. */
public final class Threads {
  private static final int FIRST_WITH_VIRTUAL_THREADS = 19;

  private Threads() {}

  /** The agent's threads go here, out of the program's own counts. */
  public static ThreadGroup systemGroup() {
    ThreadGroup group = requireNonNull(Thread.currentThread().getThreadGroup());
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }

  private static List<Thread> platform() {
    ThreadGroup group = systemGroup();
    Thread[] threads = new Thread[group.activeCount() + 16];
    int count;
    while ((count = group.enumerate(threads)) == threads.length) {
      threads = new Thread[2 * count];
    }
    return Arrays.asList(threads).subList(0, count);
  }

  /** Includes virtual threads, which only the JDK's internal containers can list. */
  public static List<Thread> all() {
    if (Runtime.version().feature() < FIRST_WITH_VIRTUAL_THREADS) {
      return platform();
    }
    try {
      Class<?> containers = Class.forName("jdk.internal.vm.ThreadContainers");
      Class<?> container = Class.forName("jdk.internal.vm.ThreadContainer");
      MethodHandles.Lookup lookup = Privileges.trusted();
      MethodType listing = MethodType.methodType(Stream.class);
      MethodHandle threadsOf = lookup.findVirtual(container, "threads", listing);
      MethodHandle childrenOf = lookup.findVirtual(container, "children", listing);
      Deque<Object> pending = new ArrayDeque<>();
      pending.add(lookup.findStatic(containers, "root", MethodType.methodType(container)).invoke());
      List<Thread> threads = new ArrayList<>(platform());
      while (!pending.isEmpty()) {
        Object next = pending.remove();
        ((Stream<?>) childrenOf.invoke(next)).forEach(pending::add);
        ((Stream<?>) threadsOf.invoke(next))
            .map(Thread.class::cast)
            .filter(thread -> thread.getClass().getName().equals("java.lang.VirtualThread"))
            .forEach(threads::add);
      }
      return threads;
    } catch (Throwable e) {
      throw new IllegalStateException("cannot list virtual threads", e);
    }
  }
}
