package dev.homefree.internal.machine.elision;

/** The baseline: the base lock, taken for real. */
public final class NoElision implements ElisionPolicy {
  @Override
  public void enter(MachineSection section) {
    section.acquire();
  }

  @Override
  public void commit(MachineSection section) {
    throw new AssertionError("a standard lock never speculates");
  }
}
