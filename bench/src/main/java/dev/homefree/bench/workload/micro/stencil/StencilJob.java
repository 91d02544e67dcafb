package dev.homefree.bench.workload.micro.stencil;

import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.scheme.Barrier;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.Worker;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Each thread owns a strip of rows. A phase reads one grid and writes the other. */
final class StencilJob implements Job {
  private final StencilProblem problem;
  private final Barrier barrier;
  private final long[] even;
  private final long[] odd;
  private final List<TxLongArray> grids;

  StencilJob(StencilProblem problem, Barrier barrier) {
    this.problem = problem;
    this.barrier = barrier;
    even = problem.initialCells();
    odd = new long[even.length];
    grids = List.of(TxLongArray.wrap("even", even), TxLongArray.wrap("odd", odd));
  }

  @Override
  public Worker newWorker(int index) {
    int firstRow = index * problem.side() / barrier.parties();
    int endRow = (index + 1) * problem.side() / barrier.parties();
    return new Worker() {
      private int finished;

      @Override
      public boolean step() {
        if (finished == problem.phases()) {
          return false;
        }
        int phase = finished++;
        barrier.arrive(tx -> sweep(tx, phase, firstRow, endRow));
        return true;
      }
    };
  }

  private void sweep(Tx tx, int phase, int firstRow, int endRow) {
    TxLongArray from = grids.get(phase % 2);
    TxLongArray to = grids.get(1 - phase % 2);
    for (int row = firstRow; row < endRow; row++) {
      var work = new Work(problem.rounds(phase, row), barrier.meter());
      for (int column = 0; column < problem.side(); column++) {
        long sum =
            from.get(tx, problem.index(row - 1, column))
                + from.get(tx, problem.index(row + 1, column))
                + from.get(tx, problem.index(row, column - 1))
                + from.get(tx, problem.index(row, column + 1));
        to.set(tx, problem.index(row, column), StencilProblem.relax(sum, work));
      }
    }
  }

  private long[] finalCells() {
    return problem.phases() % 2 == 0 ? even : odd;
  }

  @Override
  public Map<String, Object> result() {
    return Map.of("checksum", Digest.checksum(finalCells()));
  }

  @Override
  public void verify() {
    var reference = new StencilJob(problem, new Barrier.Alone(new Guard.Sequential()));
    for (int phase = 0; phase < problem.phases(); phase++) {
      reference.sweep(Tx.plain(), phase, 0, problem.side());
    }
    int cell = Arrays.mismatch(finalCells(), reference.finalCells());
    if (cell >= 0) {
      throw new VerificationException(
          "row "
              + cell / problem.side()
              + ", column "
              + cell % problem.side()
              + " differs from the sequential run's");
    }
  }
}
