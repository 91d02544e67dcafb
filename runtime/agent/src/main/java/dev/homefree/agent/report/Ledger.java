package dev.homefree.agent.report;

import static java.util.Objects.requireNonNull;

import dev.homefree.agent.boot.HotLock;
import dev.homefree.agent.boot.Outcome;
import dev.homefree.agent.weave.Place;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The accounts of contended locks. They are kept whether or not a report is wanted, and change
 * nothing.
 */
public final class Ledger {
  /** Beyond this many, the further locks of each class share one account. */
  private static final int MOST_LOCKS = 512;

  private final Map<String, LockAccount> accounts = new ConcurrentHashMap<>();

  /** Takes a sample, on the program's thread. */
  public void count(
      HotLock hot, Place place, Outcome outcome, @Nullable String reason, int weight) {
    LockAccount account = (LockAccount) requireNonNull(hot.account);
    account.section(place).count(outcome, reason, weight);
    long waited = hot.takeWaitedNanos();
    if (waited != 0) {
      account.waitedNanos.addAndGet(waited);
    }
  }

  public void noteHot(Object key, @Nullable Place place, HotLock hot) {
    LockAccount account = of(key, place);
    account.wasHot = true;
    account.refusal = null;
    hot.account = account;
  }

  /** Notes why a contended lock has not been given a word. */
  public void noteRefusal(Object key, @Nullable Place place, String why) {
    of(key, place).refusal = why;
  }

  public void noteFutile(Object key) {
    of(key, null).futile = true;
  }

  private LockAccount of(Object key, @Nullable Place place) {
    LockAccount account = of(key.getClass().getName(), System.identityHashCode(key));
    if (account.nominatedAt == null) {
      account.nominatedAt = place;
    }
    return account;
  }

  LockAccount of(String type, int identity) {
    LockAccount account = accounts.get(type + "@" + identity);
    return account != null
        ? account
        : accounts.computeIfAbsent(
            accounts.size() < MOST_LOCKS ? type + "@" + identity : type,
            unused -> new LockAccount(type));
  }

  Collection<LockAccount> accounts() {
    return accounts.values();
  }
}
