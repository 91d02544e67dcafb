package dev.homefree.bench.workload.loops.generated;

import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.Xorshift;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Transfers in a fixed order. Each computes its amount from the two balances, as a contract would,
 * and is refused if the payer has too little. Two depend on each other if they share an account.
 */
final class LedgerJob implements LoopJob {
  private static final long OPENING_BALANCE = 1000;
  private static final int MAX_AMOUNT = 500;

  private final Work work;
  private final int[] payers;
  private final int[] payees;
  private final long[] balances;
  private final TxLongArray trackedBalances;
  private final TxLong refused = new TxLong("refused", 0);

  LedgerJob(LoopShape shape, Work work) {
    this.work = work;
    int accounts = shape.size();
    var random = new SplittableRandom(shape.seed());
    payers = new int[shape.iterations()];
    payees = new int[shape.iterations()];
    for (int i = 0; i < payers.length; i++) {
      payers[i] = random.nextInt(accounts);
      payees[i] = (payers[i] + random.nextInt(1, accounts)) % accounts;
    }
    balances = new long[accounts];
    trackedBalances = TxLongArray.wrap("balances", balances);
    reset();
  }

  @Override
  public void reset() {
    Arrays.fill(balances, OPENING_BALANCE);
    refused.set(Tx.plain(), 0);
  }

  @Override
  public long runPlain(int limit) {
    int end = Math.min(limit, payers.length);
    long refusals = 0;
    for (int i = 0; i < end; i++) {
      long payer = balances[payers[i]];
      long payee = balances[payees[i]];
      long amount = amount(i, payer, payee);
      if (amount > payer) {
        refusals++;
      } else {
        balances[payers[i]] = payer - amount;
        balances[payees[i]] = payee + amount;
      }
    }
    refused.set(Tx.plain(), refusals);
    return end;
  }

  @Override
  public long runOn(SpeculativeLoop loop, int limit) {
    return loop.forRange(
        0,
        Math.min(limit, payers.length),
        (epoch, i) -> {
          long payer = trackedBalances.get(epoch, payers[i]);
          long payee = trackedBalances.get(epoch, payees[i]);
          long amount = amount(i, payer, payee);
          if (amount > payer) {
            epoch.reduce(refused, 1L, Long::sum);
          } else {
            trackedBalances.set(epoch, payers[i], payer - amount);
            trackedBalances.set(epoch, payees[i], payee + amount);
          }
        });
  }

  private long amount(int transfer, long payer, long payee) {
    long computed = work.on(Digest.add(Digest.add(transfer, payer), payee));
    return 1 + Xorshift.scale((int) (computed >>> Integer.SIZE), MAX_AMOUNT);
  }

  @Override
  public Map<String, long[]> memory() {
    return Map.of("balances", balances, "refused", new long[] {refused.get(Tx.plain())});
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("refused", refused.get(Tx.plain()));
    result.put("checksum", Digest.checksum(balances));
    return result;
  }

  @Override
  public void checkInvariants() {
    long total = Arrays.stream(balances).sum();
    long opening = OPENING_BALANCE * balances.length;
    if (total != opening) {
      throw new VerificationException(
          "the accounts hold " + total + ", but opened with " + opening);
    }
  }
}
