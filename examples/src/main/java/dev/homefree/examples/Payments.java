package dev.homefree.examples;

import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Settles payments in order, in parallel: each may be refused because of any earlier one. */
public final class Payments {
  private record Payment(int from, int to, long amount) {}

  private Payments() {}

  public static void main(String[] args) {
    var random = new SplittableRandom(1);
    List<Payment> payments =
        Stream.generate(
                () -> new Payment(random.nextInt(1000), random.nextInt(1000), random.nextInt(100)))
            .limit(20_000)
            .toList();
    long[] accounts = new long[1000];
    Arrays.fill(accounts, 100);

    var balances = TxLongArray.wrap("balances", accounts);
    var turnover = new TxLong("turnover", 0);
    var refused = new ArrayList<Long>();
    var loop = new SpeculativeLoop();
    loop.forEach(
        payments,
        (epoch, payment) -> {
          long available = balances.get(epoch, payment.from());
          if (available < payment.amount()) {
            long number = epoch.index();
            epoch.afterCommit(() -> refused.add(number));
            return;
          }
          balances.set(epoch, payment.from(), available - payment.amount());
          balances.set(epoch, payment.to(), balances.get(epoch, payment.to()) + payment.amount());
          epoch.reduce(turnover, payment.amount(), Long::sum);
        });

    System.out.println(
        "turnover " + turnover.get(Tx.plain()) + ", first refused " + refused.subList(0, 3));
    System.out.print(loop.report());
  }
}
