package dev.homefree.internal.machine.commit;

import org.jspecify.annotations.Nullable;

/**
 * One chunk's request to commit. Its state is the one thing that the core and the protocol share,
 * so that a grant and a squash exclude each other whatever messages are in flight.
 */
public abstract class Commit {
  private enum State {
    REQUESTED,
    SQUASHED,
    GRANTED,
    DONE
  }

  public final int core;

  /** Unique, and lower for an older request. */
  public final long age;

  public final Footprint reads;
  public final Footprint writes;

  /** The modules that have written it back. */
  long published;

  private State state = State.REQUESTED;

  protected Commit(int core, long age, Footprint reads, Footprint writes) {
    this.core = core;
    this.age = age;
    this.reads = reads;
    this.writes = writes;
  }

  /** Writes back the lines at home in the module, and returns the cores that must be told. */
  protected abstract long publish(int module);

  /** Shows W to a core. Returns that core's own request to commit, if this squashes it. */
  protected abstract @Nullable Commit invalidate(int receiver);

  /** Called at the grant, which is the commit's place in the serial order. */
  protected void granted() {}

  /** Called when news of the grant reaches the core. */
  protected void acknowledged() {}

  /** Returns false if it is too late. */
  public final boolean squash() {
    state = state == State.REQUESTED ? State.SQUASHED : state;
    return state == State.SQUASHED;
  }

  /** Returns false if it has been squashed. */
  final boolean grant() {
    if (state == State.REQUESTED) {
      state = State.GRANTED;
      granted();
    }
    return isGranted();
  }

  final void finish() {
    state = State.DONE;
  }

  public final boolean isSquashed() {
    return state == State.SQUASHED;
  }

  public final boolean isGranted() {
    return state == State.GRANTED || state == State.DONE;
  }

  public final boolean isSettled() {
    return state == State.SQUASHED || state == State.DONE;
  }

  /** The modules of its reads and writes. A chunk that touched nothing has its core's. */
  final long modules() {
    long modules = reads.modules() | writes.modules();
    return modules != 0 ? modules : 1L << core;
  }

  /** The symmetric test of ScalableBulk, section 3.2.1. */
  final boolean mayConflictWith(Commit other) {
    return writes.mayMeet(other.writes)
        || writes.mayMeet(other.reads)
        || reads.mayMeet(other.writes);
  }
}
