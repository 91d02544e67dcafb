package programs;

import static programs.Stage.start;
import static programs.Stage.untilStruck;
import static programs.Stage.warm;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Hashtable;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** Writers that the agent must not miss. Every scenario's reader finds a difference of zero. */
@SuppressWarnings("JdkObsolete")
public final class Writers {
  private final Stage.Pause pause = new Stage.Pause();
  private final ReentrantLock lock = new ReentrantLock();
  private final Semaphore halfDone = new Semaphore(0);
  private final Semaphore goOn = new Semaphore(0);
  private int x;
  private int y;
  private boolean woken;

  private synchronized int underMonitor() {
    int first = x;
    pause.here();
    return first - y;
  }

  private int underLock() {
    lock.lock();
    try {
      int first = x;
      pause.here();
      return first - y;
    } finally {
      lock.unlock();
    }
  }

  private int underForeign(Object monitor, IntSupplier size) {
    synchronized (monitor) {
      int first = size.getAsInt();
      pause.here();
      return first - size.getAsInt();
    }
  }

  private void write() {
    x++;
    y++;
  }

  private Object race(Callable<Integer> reader, Callable<?> writer) throws Exception {
    warm(reader);
    return untilStruck(() -> pause.race(reader, writer));
  }

  public Object excludedMonitorHolder() throws Exception {
    return race(this::underMonitor, () -> Outsider.locked(this, this::write));
  }

  public Object excludedLockHolder() throws Exception {
    return race(this::underLock, () -> Outsider.locked(lock, this::write));
  }

  public Object jdkWrapper() throws Exception {
    List<Integer> inner = new ArrayList<>();
    List<Integer> list = Collections.synchronizedList(inner);
    return race(() -> underForeign(list, inner::size), () -> list.add(1));
  }

  /** The JVM loads this class before any agent. */
  public Object jdkClassFromBeforeTheAgent() throws Exception {
    Hashtable<Object, Object> table = new Hashtable<>();
    return race(() -> underForeign(table, () -> table.size()), () -> table.put(new Object(), 1));
  }

  private void writeInTwoHalves() {
    x++;
    halfDone.release();
    goOn.acquireUninterruptibly();
    y++;
  }

  /** Each reader must queue, though its coming is what makes the lock hot. */
  private Object readAmidWrite(Callable<Integer> reader) throws Exception {
    halfDone.acquire();
    List<Stage.Actor<Integer>> readers = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      readers.add(start(reader));
      readers.get(i).settles();
    }
    goOn.release();
    int sum = warm(reader);
    for (Stage.Actor<Integer> each : readers) {
      sum += each.result();
    }
    return sum;
  }

  /** The holder's own nested sections nominate the monitor while it is inside. */
  public Object insideTheMonitorBeforeItIsHot() throws Exception {
    start(
        () ->
            Outsider.locked(
                this,
                () -> {
                  IntStream.range(0, 6).forEach(unused -> underMonitor());
                  writeInTwoHalves();
                }));
    return readAmidWrite(this::underMonitor);
  }

  public Object insideTheLockBeforeItIsHot() throws Exception {
    start(() -> Outsider.locked(lock, this::writeInTwoHalves));
    return readAmidWrite(this::underLock);
  }

  /** It begins to wait while the monitor is cold, and comes back to a hot one. */
  public Object backFromWait() throws Exception {
    start(() -> Outsider.locked(this, this::waitThenWrite));
    halfDone.acquire();
    warm(this::underMonitor);
    Outsider.locked(this, this::wake);
    return readAmidWrite(this::underMonitor);
  }

  private void waitThenWrite() {
    halfDone.release();
    try {
      while (!woken) {
        wait();
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    writeInTwoHalves();
  }

  private void wake() {
    woken = true;
    notifyAll();
  }

  public Object backFromAwait() throws Exception {
    Condition condition = lock.newCondition();
    start(
        () ->
            Outsider.locked(
                lock,
                () -> {
                  halfDone.release();
                  while (!woken) {
                    condition.awaitUninterruptibly();
                  }
                  writeInTwoHalves();
                }));
    halfDone.acquire();
    warm(this::underLock);
    Outsider.locked(
        lock,
        () -> {
          woken = true;
          condition.signalAll();
        });
    return readAmidWrite(this::underLock);
  }

  public static void main(String[] args) throws Exception {
    Stage.playAll(Writers.class);
  }
}
