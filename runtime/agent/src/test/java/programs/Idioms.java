package programs;

import static programs.Stage.warm;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Vector;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Each way of taking a lock that the agent elides. */
@SuppressWarnings({"JdkObsolete", "LockNotBeforeTry"})
public final class Idioms {
  private static int shared = 1;

  private final ReentrantLock lock = new ReentrantLock();
  private final int[] array = {2};
  private int value = 3;

  public Object method() throws Exception {
    return warm(this::inMethod);
  }

  private synchronized int inMethod() {
    return value;
  }

  public Object staticMethod() throws Exception {
    shared++;
    return warm(Idioms::inStaticMethod);
  }

  private static synchronized int inStaticMethod() {
    return shared;
  }

  public Object block() throws Exception {
    return warm(this::inBlock);
  }

  private int inBlock() {
    synchronized (array) {
      return array[0];
    }
  }

  public Object wrappers() throws Exception {
    Map<Integer, Integer> map = Collections.synchronizedMap(new HashMap<>(Map.of(1, 2)));
    List<Integer> list = Collections.synchronizedList(new ArrayList<>(List.of(4)));
    return warm(() -> map.get(1) + list.get(0));
  }

  public Object vector() throws Exception {
    Vector<Integer> vector = new Vector<>(List.of(5));
    return warm(() -> vector.elementAt(0));
  }

  public Object hashtable() throws Exception {
    Hashtable<Integer, Integer> table = new Hashtable<>(Map.of(1, 6));
    return warm(() -> inHashtable(table));
  }

  private static int inHashtable(Hashtable<Integer, Integer> table) {
    return table.get(1);
  }

  public Object hashtableAsMap() throws Exception {
    Map<Integer, Integer> table = new Hashtable<>(Map.of(1, 7));
    return warm(() -> inHashtableAsMap(table));
  }

  private static int inHashtableAsMap(Map<Integer, Integer> table) {
    return table.get(1);
  }

  public Object subclassFromExcludedCode() throws Exception {
    Lock foreign = Outsider.newLock();
    return warm(() -> inSubclass(foreign));
  }

  private int inSubclass(Lock foreign) {
    foreign.lock();
    try {
      return value;
    } finally {
      foreign.unlock();
    }
  }

  public Object readLock() throws Exception {
    ReadWriteLock both = new ReentrantReadWriteLock();
    return warm(() -> inReadLock(both));
  }

  private int inReadLock(ReadWriteLock both) {
    both.readLock().lock();
    try {
      return value;
    } finally {
      both.readLock().unlock();
    }
  }

  public Object otherWaysToAcquire() throws Exception {
    return warm(() -> inInterruptibly() + inTry() + inTimedTry());
  }

  private int inInterruptibly() throws InterruptedException {
    lock.lockInterruptibly();
    try {
      return value;
    } finally {
      lock.unlock();
    }
  }

  private int inTry() {
    if (!lock.tryLock()) {
      return -1;
    }
    try {
      return value;
    } finally {
      lock.unlock();
    }
  }

  private int inTimedTry() throws InterruptedException {
    if (lock.tryLock(1, TimeUnit.DAYS)) {
      try {
        return value;
      } finally {
        lock.unlock();
      }
    }
    return -1;
  }

  public Object helpers() throws Exception {
    return warm(this::inHelpers);
  }

  private int inHelpers() {
    enter();
    try {
      return value;
    } finally {
      leave();
    }
  }

  private void enter() {
    lock.lock();
  }

  private void leave() {
    lock.unlock();
  }

  public Object severalLocks() throws Exception {
    return warm(this::inSeveral);
  }

  private int inSeveral() {
    int sum;
    synchronized (array) {
      sum = array[0];
    }
    lock.lock();
    try {
      return sum + value;
    } finally {
      lock.unlock();
    }
  }

  public Object secondLock() throws Exception {
    return warm(this::inSecondLock);
  }

  private synchronized int inSecondLock() {
    synchronized (array) {
      return value + array[0];
    }
  }

  public static void main(String[] args) throws Exception {
    Stage.playAll(Idioms.class);
  }
}
