package dev.homefree.agent.keep;

import dev.homefree.agent.boot.HotLock;
import dev.homefree.agent.code.Opening;
import dev.homefree.agent.setup.Scope;
import dev.homefree.agent.weave.ClassRecord;
import dev.homefree.agent.weave.Weaver;
import dev.homefree.agent.weave.WovenSite;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.List;
import java.util.stream.Stream;

/**
 * Weaves a branch into a class that is already loaded. That is how a lock is elided from the
 * callers of {@code Hashtable}, or of a helper that returns with the lock held.
 */
final class Callers {
  private final Instrumentation instrumentation;
  private final Weaver weaver;
  private final Scope scope;

  Callers(Instrumentation instrumentation, Weaver weaver, Scope scope) {
    this.instrumentation = instrumentation;
    this.weaver = weaver;
    this.scope = scope;
  }

  /** Returns whether the nearest code outside the JDK is included. */
  boolean areIncluded(Throwable trace, WovenSite site) {
    for (StackTraceElement frame : framesFrom(site, trace)) {
      String module = frame.getModuleName();
      if (module == null || !(module.startsWith("java.") || module.startsWith("jdk."))) {
        return scope.includesApplication(frame.getClassName().replace('.', '/'));
      }
    }
    // The JDK's own thread, running a method reference of the program's.
    return !site.record().isCollection() || scope.isWholeApplication();
  }

  /** Makes the call that led to the site a section of its own. Returns whether that is news. */
  boolean redirect(Throwable trace, WovenSite site, HotLock hot) {
    List<StackTraceElement> frames = framesFrom(site, trace);
    if (frames.size() < 2) {
      return false;
    }
    String callee = frames.get(0).getMethodName();
    StackTraceElement caller = frames.get(1);
    Opening opening = site.opening() == Opening.MONITOR ? Opening.CALL : Opening.HELPER;
    boolean news = false;
    for (Class<?> type : named(caller.getClassName())) {
      ClassRecord record = weaver.records().of(type);
      news |= record.addLockingCall(caller.getMethodName(), callee, opening) && reweave(type);
      for (WovenSite each : weaver.sites().of(record)) {
        if (each.opening() == Opening.HELPER
            && each.place().method().equals(caller.getMethodName())
            && (each.place().line() == caller.getLineNumber() || !each.expectsALock())) {
          each.expect(hot);
        }
      }
    }
    return news;
  }

  /** Returns whether the site now has its branch. */
  boolean addBranch(WovenSite site) {
    Class<?> type = site.record().type();
    site.want();
    return type != null && reweave(type) && site.form() == WovenSite.Form.BRANCHING;
  }

  private List<Class<?>> named(String name) {
    return Stream.<Class<?>>of(instrumentation.getAllLoadedClasses())
        .filter(
            type ->
                type.getName().equals(name)
                    && scope.includes(type.getModule(), name.replace('.', '/')))
        .toList();
  }

  /** Retransforming would undo the change of an agent that has since withdrawn. */
  private boolean reweave(Class<?> type) {
    ClassRecord record = weaver.records().of(type);
    if (record.isAltered() || !record.isHooked()) {
      return false;
    }
    try {
      weaver.reweave(List.of(type));
      return true;
    } catch (UnmodifiableClassException | RuntimeException | LinkageError e) {
      return false;
    }
  }

  private static List<StackTraceElement> framesFrom(WovenSite site, Throwable trace) {
    String owner = site.place().owner().replace('/', '.');
    return Stream.of(trace.getStackTrace())
        .dropWhile(frame -> !frame.getClassName().equals(owner))
        .toList();
  }
}
