package dev.homefree.internal.loop;

import dev.homefree.internal.machine.Board;
import dev.homefree.internal.section.ThreadState;
import dev.homefree.machine.LoopBuilder;

/** Loops on a machine, with their versions in a {@link VersionTable}. */
public final class TableEngine extends MachineEngine {
  private final TableDesign design;

  public TableEngine(Board board, TableDesign design) {
    super(board);
    this.design = design;
  }

  @Override
  Versions newTable(int window) {
    return new VersionTable(design, window);
  }

  @Override
  EpochTx newHandle(ThreadState state, Worker worker) {
    return new TableEpochTx(state, worker, board, design);
  }

  @Override
  boolean detachesEpochs() {
    return design.separation() != LoopBuilder.Separation.SINGLE_TASK;
  }

  @Override
  boolean restartsAtOnce() {
    return true;
  }

  @Override
  boolean buffersHead() {
    return design.merge() != LoopBuilder.Merge.EAGER || design.bySignatures();
  }
}
