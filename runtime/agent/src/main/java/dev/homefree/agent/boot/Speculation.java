package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A thread's attempt, as generated code sees it. An attempt is <em>polling</em>, <em>tracked</em>
 * (its accesses go through an engine) or, from some point on, the lock's real <em>owner</em>.
 * Methods that find it doomed throw an error that only the section's own retry loop handles.
 *
 * <p>There is one subclass, so the JIT inlines these calls. This class may mention only JDK types.
 */
public abstract class Speculation {
  /** Set before any generated call site runs; volatile to publish it to every thread. */
  private static volatile @Nullable Function<Object[], CallSite> linker;

  // The library's Padding, which this class cannot name: an attempt is written in every section.
  @SuppressWarnings("unused")
  private int gap;

  @SuppressWarnings("unused")
  private long p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13;

  protected Speculation() {}

  public static void setLinker(Function<Object[], CallSite> value) {
    linker = value;
  }

  /** The bootstrap method of every generated call site. */
  public static CallSite link(
      MethodHandles.Lookup caller, String operation, MethodType type, Object... details) {
    return requireNonNull(linker).apply(new Object[] {caller, operation, type, details});
  }

  public abstract boolean isOwner();

  public abstract boolean isTracked();

  /** Throws unless everything read so far is consistent. */
  public abstract void poll();

  /** Becomes the owner, or throws. */
  public abstract void own(String reason);

  /** Throws unless the owner, so that the program's own code runs the section again. */
  public abstract void ownByRestarting(String reason);

  /** Notes an object that this attempt made, and so may write freely. */
  public abstract void fresh(Object object);

  /**
   * Returns whether a store may go straight to the object, having become the owner if need be;
   * false means that it must be buffered.
   *
   * @param target null for a static field
   */
  public abstract boolean mayWrite(@Nullable Object target, String reason);

  /**
   * Called at a {@code lock()}. Returns true if it re-enters the elided lock, and so is skipped.
   */
  public abstract boolean reenter(@Nullable Object locked);

  /** Called at a callee's {@code unlock()}. Returns true if it undoes a skipped re-entry. */
  public abstract boolean leave(@Nullable Object unlocked);

  /** Called before a handler of the program's, which only the owner may run. */
  public abstract void beforeHandler(Throwable thrown);

  /** Called at an {@code unlock()}. Returns true if the section has committed and needs none. */
  public abstract boolean finish(@Nullable Object unlocked);

  /** Called when anything is thrown out of the section's body. Returns true to run it again. */
  public abstract boolean caught(Throwable thrown);
}
