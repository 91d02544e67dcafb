package programs;

import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;

/** {@code synchronized} among waits, clones and serialization. Java 8. */
public final class Monitors {
  private static final int ITEMS = 2000;

  private Monitors() {}

  static final class Mailbox {
    private final Object lock = new Object();
    private final Deque<Integer> items = new ArrayDeque<>();

    void put(int item) {
      synchronized (lock) {
        items.add(item);
        lock.notifyAll();
      }
    }

    int take() throws InterruptedException {
      synchronized (lock) {
        while (items.isEmpty()) {
          lock.wait();
        }
        return items.remove();
      }
    }

    int size() {
      synchronized (lock) {
        return items.size();
      }
    }

    @SuppressWarnings("WaitNotInLoop")
    String misuse() throws InterruptedException {
      StringBuilder seen = new StringBuilder().append(Thread.holdsLock(lock));
      try {
        lock.notify();
      } catch (IllegalMonitorStateException e) {
        seen.append(" not owner");
      }
      synchronized (lock) {
        seen.append(' ').append(Thread.holdsLock(lock));
        lock.wait(1);
        lock.wait(0, 1);
        Thread.currentThread().interrupt();
        try {
          lock.wait();
        } catch (InterruptedException e) {
          seen.append(" interrupted");
        }
      }
      return seen.toString();
    }
  }

  /** Its lock object gets out. */
  static final class Leaky {
    private final Object lock = new Object();

    Object leak() {
      return lock;
    }

    boolean holdsLeaked() {
      synchronized (lock) {
        return Thread.holdsLock(leak());
      }
    }
  }

  /** An inner class uses its lock object. */
  static final class Shared {
    private final Object lock = new Object();

    final class Inner {
      boolean holds() {
        return Thread.holdsLock(lock);
      }
    }

    boolean innerSeesHold() {
      synchronized (lock) {
        return new Inner().holds();
      }
    }
  }

  /** Named by the option {@code monitors}. */
  static class Account implements Cloneable, Serializable {
    long balance;

    synchronized long balance() {
      return balance;
    }

    synchronized void deposit(long amount) {
      if (amount < 0) {
        throw new IllegalArgumentException("negative");
      }
      balance += amount;
      notifyAll();
    }

    Account copy() throws CloneNotSupportedException {
      return (Account) clone();
    }
  }

  static final class Savings extends Account {
    synchronized void awaitBalance(long wanted) throws InterruptedException {
      while (balance < wanted) {
        wait();
      }
    }
  }

  static void addInterest(Account account) {
    synchronized (account) {
      account.balance += 1;
      account.notifyAll();
    }
  }

  public static void main(String[] args) throws Exception {
    Mailbox mailbox = new Mailbox();
    Savings savings = new Savings();
    Thread producer =
        new Thread(
            () -> {
              for (int i = 0; i < ITEMS; i++) {
                mailbox.put(i);
                savings.deposit(1);
              }
            });
    producer.start();
    long sum = 0;
    for (int i = 0; i < ITEMS; i++) {
      sum += mailbox.take();
      addInterest(savings);
    }
    savings.awaitBalance(2 * ITEMS);
    producer.join();
    Mailbox quiet = new Mailbox();
    Account settled = savings.copy();
    for (int i = 0; i < 2 * ITEMS; i++) {
      sum += quiet.size() + settled.balance();
    }
    System.out.println(sum + " " + mailbox.size() + " " + savings.balance());
    System.out.println(mailbox.misuse());
    System.out.println(new Leaky().holdsLeaked() + " " + new Shared().innerSeesHold());
    try {
      savings.deposit(-1);
    } catch (IllegalArgumentException e) {
      System.out.println(e.getStackTrace()[0] + " " + Thread.holdsLock(savings));
    }
    synchronized (savings) {
      Account clone = savings.copy();
      System.out.println(Thread.holdsLock(savings) + " " + Thread.holdsLock(clone));
    }
    System.out.println(ObjectStreamClass.lookup(Account.class).getSerialVersionUID());
    System.out.println(ObjectStreamClass.lookup(Savings.class).getSerialVersionUID());
  }
}
