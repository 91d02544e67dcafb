package dev.homefree.internal.machine.commit;

/** How chunks get permission to commit: the one point in which the lazy designs differ. */
public interface CommitProtocol {
  /** Starts a commit. It ends up settled, by this protocol or by a squash. */
  void request(Commit commit);

  /** Called at the core when a commit that it requested has been squashed. */
  default void cancel(Commit commit) {}

  /**
   * Returns whether a load of the line, which is at home in that module, must wait for a commit.
   */
  boolean blocks(int line, int module);

  /** Returns whether it holds nothing for any commit. */
  boolean isIdle();
}
