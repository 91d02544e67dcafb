package dev.homefree.examples;

import dev.homefree.ElidedLock;
import dev.homefree.SpeculativeLoop;
import dev.homefree.TxLong;
import java.util.Arrays;

/** The README's snippets. A test fails if it shows a line that is not here. */
public final class Readme {
  private Readme() {}

  private static long deposit() {
    var lock = new ElidedLock(); // a java.util.concurrent.locks.Lock
    var balance = new TxLong(0);
    lock.run(tx -> balance.set(tx, balance.get(tx) + 1));
    long now = lock.call(tx -> balance.get(tx));
    return now;
  }

  private static long[] fold() {
    int[] key = {2, 0, 2, 1, 2, 0};
    long[] totals = new long[3];
    new SpeculativeLoop().forEachIndex(0, key.length, i -> totals[key[i]] = 2 * totals[key[i]] + 1);
    return totals;
  }

  public static void main(String[] args) {
    System.out.println("balance " + deposit() + ", totals " + Arrays.toString(fold()));
  }
}
