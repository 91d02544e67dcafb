package dev.homefree.examples;

import dev.homefree.ElidedLock;
import dev.homefree.TxLongArray;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/** Transfers and audits under one elided lock. */
public final class Bank {
  private static final int ACCOUNTS = 100;
  private static final int TRANSFERS_PER_TELLER = 10_000;

  private final ElidedLock lock = new ElidedLock().named("bank");
  private final TxLongArray balances = new TxLongArray("balances", ACCOUNTS);
  private final LongAdder receipts = new LongAdder();

  private Bank() {}

  void transfer(int from, int to, long amount) {
    lock.run(
        tx -> {
          balances.set(tx, from, balances.get(tx, from) - amount);
          balances.set(tx, to, balances.get(tx, to) + amount);
          // The body may run more than once; this runs once.
          tx.afterCommit(receipts::increment);
        });
  }

  long total() {
    return lock.call(tx -> IntStream.range(0, ACCOUNTS).mapToLong(i -> balances.get(tx, i)).sum());
  }

  public static void main(String[] args) {
    Bank bank = new Bank();
    IntStream.range(0, 2)
        .parallel()
        .forEach(
            teller -> {
              SplittableRandom random = new SplittableRandom(teller);
              for (int i = 0; i < TRANSFERS_PER_TELLER; i++) {
                bank.transfer(random.nextInt(ACCOUNTS), random.nextInt(ACCOUNTS), 10);
              }
            });
    System.out.println("total " + bank.total() + ", receipts " + bank.receipts);
    System.out.print(bank.lock.report());
  }
}
