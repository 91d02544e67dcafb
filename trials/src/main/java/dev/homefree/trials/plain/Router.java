package dev.homefree.trials.plain;

import dev.homefree.trials.Load;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Lee's maze router under one lock. Each thread lays wires on a board, and rips up its oldest. */
public final class Router implements Load {
  private static final int SIDE = 512;
  private static final int REACH = 32;
  private static final int WINDOW = 2 * REACH + 1;
  private static final int WIRES_KEPT = 100;
  private static final int[] NO_WIRE = {};

  private final int[] board = new int[SIDE * SIDE];
  private final Map<Integer, Deque<int[]>> wires = new ConcurrentHashMap<>();

  /** Lays a shortest wire within the window round its start, and returns its cells. */
  private synchronized int[] lay(int corner, int goal, int owner) {
    int start = REACH * WINDOW + REACH;
    int[] distance = new int[WINDOW * WINDOW];
    int[] queue = new int[WINDOW * WINDOW];
    int[] steps = {1, -1, WINDOW, -WINDOW};
    int queued = board[cell(corner, start)] == 0 ? 1 : 0;
    queue[0] = start;
    distance[start] = queued;
    for (int head = 0; head < queued && distance[goal] == 0; head++) {
      for (int step : steps) {
        int next = queue[head] + step;
        if (isInside(next) && distance[next] == 0 && board[cell(corner, next)] == 0) {
          distance[next] = distance[queue[head]] + 1;
          queue[queued++] = next;
        }
      }
    }
    if (distance[goal] == 0) {
      return NO_WIRE;
    }
    int[] wire = new int[distance[goal]];
    for (int at = goal, left = wire.length - 1; left >= 0; left--) {
      wire[left] = cell(corner, at);
      board[wire[left]] = owner;
      for (int step : steps) {
        if (distance[at + step] == left) {
          at += step;
          break;
        }
      }
    }
    return wire;
  }

  private static boolean isInside(int place) {
    int row = place / WINDOW;
    int column = place % WINDOW;
    return row > 0 && row < WINDOW - 1 && column > 0 && column < WINDOW - 1;
  }

  private static int cell(int corner, int place) {
    return corner + place / WINDOW * SIDE + place % WINDOW;
  }

  private synchronized void ripUp(int[] wire, int owner) {
    for (int cell : wire) {
      Load.expect(board[cell], owner);
      board[cell] = 0;
    }
  }

  @Override
  public long run(int thread, int turn) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    Deque<int[]> own = wires.computeIfAbsent(thread, unused -> new ArrayDeque<>());
    int corner = random.nextInt(SIDE - WINDOW) * SIDE + random.nextInt(SIDE - WINDOW);
    own.add(
        lay(
            corner,
            random.nextInt(1, WINDOW - 1) * WINDOW + random.nextInt(1, WINDOW - 1),
            thread + 1));
    if (own.size() > WIRES_KEPT) {
      ripUp(own.remove(), thread + 1);
    }
    return 1;
  }

  @Override
  public void audit() {
    wires.forEach((thread, own) -> own.forEach(wire -> ripUp(wire, thread + 1)));
    Load.expect(IntStream.of(board).sum(), 0);
  }
}
