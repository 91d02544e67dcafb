package dev.homefree.testing;

/**
 * Forces another thread's action into the middle of a body. The first {@link #strike} starts the
 * action and returns once it has finished or blocked; those of later attempts do nothing.
 */
public final class Intruder {
  private final Actor.Action action;
  private Actor<Void> actor;

  public Intruder(Actor.Action action) {
    this.action = action;
  }

  public void strike() {
    if (actor == null) {
      actor = Actor.running(action).settle();
    }
  }

  public void join() {
    actor.join();
  }
}
