package dev.homefree.internal.machine.clock;

/** Says that a simulation cannot finish. */
public final class Stuck extends IllegalStateException {
  private final boolean livelock;

  Stuck(String message, boolean livelock) {
    super(message);
    this.livelock = livelock;
  }

  public boolean isLivelock() {
    return livelock;
  }
}
