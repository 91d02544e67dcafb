package dev.homefree.examples;

import dev.homefree.ElidedLock;
import dev.homefree.SpeculativeLoop;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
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

  private static void fold(long[] array, int[] key, int n) {
    var totals = TxLongArray.wrap(array);
    new SpeculativeLoop().forRange(0, n, (e, i) -> totals.set(e, key[i], f(totals.get(e, key[i]))));
  }

  private static long f(long total) {
    return 2 * total + 1;
  }

  public static void main(String[] args) {
    long[] array = new long[3];
    int[] keys = {2, 0, 2, 1, 2, 0};
    fold(array, keys, keys.length);
    System.out.println("balance " + deposit() + ", totals " + Arrays.toString(array));
  }
}
