package dev.homefree.internal.machine.cache;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Padding;
import org.jspecify.annotations.Nullable;

/**
 * A thread's claim on a core. It lasts only while the thread is in a section and awake, so threads
 * that die, idle or sleep cost the machine nothing. A thread asks for its last core first, and so
 * usually finds its cache warm. A simulated thread is seated at one core for life.
 */
public final class CoreLease extends Padding {
  private final Board board;
  private @Nullable Core core;
  private boolean held;
  private int sections;
  private boolean seated;

  CoreLease(Board board) {
    this.board = board;
  }

  void seatAt(Core own) {
    core = own;
    held = true;
    seated = true;
    sections++;
  }

  /** Hands a seat to another of the thread's processors. */
  void moveSeatTo(CoreLease other) {
    if (seated) {
      other.seatAt(core());
      held = false;
      seated = false;
      sections--;
    }
  }

  public void enterSection() {
    sections++;
    tryHold();
  }

  public void leaveSection() {
    if (--sections == 0) {
      giveBack();
    }
  }

  boolean isHeld() {
    return held;
  }

  Core core() {
    return requireNonNull(core);
  }

  /** Returns whether the thread has a core, taking one if it is in a section and one is free. */
  boolean tryHold() {
    if (!held && sections > 0 && board.strand() == null) {
      if (core == null || !core.tryLease()) {
        core = board.leaseAnyCore();
      }
      held = core != null;
    }
    return held;
  }

  public void giveBack() {
    if (held && !seated) {
      held = false;
      core().giveBack();
    }
  }
}
