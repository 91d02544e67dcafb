package dev.homefree.bench.workload.micro.stencil;

import dev.homefree.bench.run.BarrierProblem;
import dev.homefree.bench.run.scheme.Barrier;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.Work;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;

/** A square grid and its load, neither of which depends on the number of threads. */
record StencilProblem(int side, int phases, int work, int hotWork, long seed)
    implements BarrierProblem {
  /** The hot band is one row in this many. */
  private static final int BANDS = 8;

  @Override
  public Map<String, Object> parameters() {
    var parameters = new LinkedHashMap<String, Object>();
    parameters.put("size", side);
    parameters.put("phases", phases);
    parameters.put("work", work);
    parameters.put("hot-work", hotWork);
    return parameters;
  }

  @Override
  public StencilJob newJob(Barrier barrier) {
    return new StencilJob(this, barrier);
  }

  long[] initialCells() {
    return new SplittableRandom(seed).longs((long) side * side, 0, 1L << 32).toArray();
  }

  /** The rounds of xorshift that each cell of the row costs. */
  int rounds(int phase, int row) {
    int bandStart = new SplittableRandom(Digest.add(seed, phase)).nextInt(side);
    boolean hot = Math.floorMod(row - bandStart, side) < Math.max(1, side / BANDS);
    return hot ? work + hotWork : work;
  }

  int index(int row, int column) {
    return Math.floorMod(row, side) * side + Math.floorMod(column, side);
  }

  /** The neighbours' mean, plus noise that keeps one stale read from being averaged away. */
  static long relax(long neighbourSum, Work work) {
    return neighbourSum / 4 + (work.on(neighbourSum) & 0xFFFF);
  }
}
