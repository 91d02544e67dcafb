package dev.homefree.agent.boot;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** The copies that one class of loop body is run ahead with. */
public abstract class LoopCode {
  /** The names of at most so many instructions are kept. */
  public static final int MOST_SITES = 1 << 20;

  protected LoopCode() {}

  /**
   * Returns a handle that takes a body, an index and an attempt, or null if it has only now been
   * asked for.
   */
  protected abstract @Nullable MethodHandle entry();

  /** Returns whether the agent has yet to make code that was asked for. */
  protected abstract boolean isPending();

  /** Returns the user's name for what that instruction loads. */
  protected abstract String nameOf(int site);
}
