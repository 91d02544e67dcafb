package dev.homefree.bench.workload.loops.orders;

import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.Work;
import java.util.List;
import java.util.stream.IntStream;

/** The opening data and the arithmetic that both forms of the loop share. */
final class Rules {
  static final int STEPS = 8;

  private static final long MIN_STOCK = 10;
  private static final long DELIVERY = 91;
  private static final long PERCENT = 100;

  private final List<Work> shares;

  /** Divides an iteration's {@code work} evenly among its steps. */
  Rules(Work work) {
    shares =
        IntStream.range(0, STEPS)
            .mapToObj(step -> new Work((int) (((long) work.rounds() + step) / STEPS), work.meter()))
            .toList();
  }

  /** Does one step's work, which folds what the step found into the line's audit code. */
  long audit(int step, long code, long found) {
    return shares.get(step).on(Digest.add(code, found));
  }

  /** In cents, from 1 to 100 dollars. */
  static long price(int item) {
    return 100L + Math.floorMod(Digest.add(1, item), 9901);
  }

  /** In per cent, up to a half. */
  static long discount(int customer) {
    return Math.floorMod(Digest.add(2, customer), 51);
  }

  static long openingStock(int item) {
    return MIN_STOCK + Math.floorMod(Digest.add(3, item), DELIVERY);
  }

  static long stockAfter(long stock, int quantity) {
    long left = stock - quantity;
    return left < MIN_STOCK ? left + DELIVERY : left;
  }

  static long amount(long price, int quantity, long discount) {
    return price * quantity * (PERCENT - discount) / PERCENT;
  }
}
