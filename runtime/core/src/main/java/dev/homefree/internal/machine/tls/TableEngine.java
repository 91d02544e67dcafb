package dev.homefree.internal.machine.tls;

import dev.homefree.internal.base.loop.EpochTx;
import dev.homefree.internal.base.loop.Versions;
import dev.homefree.internal.base.loop.Worker;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.machine.LoopBuilder;

/** Loops on a machine, with their versions in a {@link VersionTable}. */
public final class TableEngine extends MachineEngine {
  private final TableDesign design;

  public TableEngine(Board board, TableDesign design) {
    super(board);
    this.design = design;
  }

  @Override
  protected Versions newTable(int window) {
    return new VersionTable(design, window);
  }

  @Override
  protected EpochTx newHandle(ThreadState state, Worker worker) {
    return new TableEpochTx(state, worker, board, design);
  }

  @Override
  protected boolean detachesEpochs() {
    return design.separation() != LoopBuilder.Separation.SINGLE_TASK;
  }

  @Override
  protected boolean restartsAtOnce() {
    return true;
  }

  @Override
  protected boolean buffersHead() {
    return design.merge() != LoopBuilder.Merge.EAGER || design.bySignatures();
  }
}
