package dev.homefree.bench.workload.loops.real;

import dev.homefree.SpeculativeLoop;
import dev.homefree.TxDoubleArray;
import java.util.Arrays;
import java.util.Random;

/**
 * Proposes to turn each spin of a planar magnet, and accepts by Metropolis's rule. Neighbours
 * interact.
 */
final class Annealing implements RealLoop {
  private static final int SIDE = 512;
  private static final int SPINS = SIDE * SIDE;
  private static final int MOVES = 100_000;
  private static final double TEMPERATURE = 0.7;
  private static final int[] NEIGHBOURS = {
    1, -1, SIDE, -SIDE, SIDE + 1, SIDE - 1, 1 - SIDE, -1 - SIDE
  };

  private final Random random = new Random(1);
  private final double[] start = random.doubles(SPINS, 0, 2 * Math.PI).toArray();
  private final int[] sites = random.ints(MOVES, 0, SPINS).toArray();
  private final double[] proposals = random.doubles(MOVES, 0, 2 * Math.PI).toArray();
  private final double[] dice = random.doubles(MOVES).toArray();

  private void move(double[] angles, int move) {
    int site = sites[move];
    double change = 0;
    for (int offset : NEIGHBOURS) {
      double neighbour = angles[(site + offset) & (SPINS - 1)];
      change += Math.cos(angles[site] - neighbour) - Math.cos(proposals[move] - neighbour);
    }
    if (dice[move] < Math.exp(-change / TEMPERATURE)) {
      angles[site] = proposals[move];
    }
  }

  @Override
  public long runFor() {
    double[] angles = start.clone();
    for (int move = 0; move < MOVES; move++) {
      move(angles, move);
    }
    return Arrays.hashCode(angles);
  }

  @Override
  public long runPlainBody(SpeculativeLoop loop) {
    double[] angles = start.clone();
    loop.forEachIndex(0, MOVES, move -> move(angles, move));
    return Arrays.hashCode(angles);
  }

  @Override
  public long runWithHandles(SpeculativeLoop loop) {
    double[] plain = start.clone();
    TxDoubleArray angles = TxDoubleArray.wrap(plain);
    loop.forRange(
        0,
        MOVES,
        (epoch, move) -> {
          int site = sites[move];
          double own = angles.get(epoch, site);
          double change = 0;
          for (int offset : NEIGHBOURS) {
            double neighbour = angles.get(epoch, (site + offset) & (SPINS - 1));
            change += Math.cos(own - neighbour) - Math.cos(proposals[move] - neighbour);
          }
          if (dice[move] < Math.exp(-change / TEMPERATURE)) {
            angles.set(epoch, site, proposals[move]);
          }
        });
    return Arrays.hashCode(plain);
  }
}
