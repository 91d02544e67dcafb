package dev.homefree.internal.machine.chunk;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.section.Headroom;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.Timing;
import dev.homefree.internal.machine.clock.Scheduler;
import dev.homefree.internal.machine.clock.Strand;
import dev.homefree.internal.machine.commit.Network;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.Cost;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The network between cores and commit protocol, and the one lock over all lazy state.
 *
 * <p>On a timed clock a message is an event that the scheduler fires. Otherwise messages queue, and
 * any thread that waits delivers them one at a time, letting go of the lock in between. So
 * protocols interleave with running threads as they would in hardware, and need no thread of their
 * own.
 */
final class Exchange implements Network {
  private static final int MESSAGES_PER_BLOCK = 256;

  private final Board board;
  private final @Nullable Scheduler timed;
  private final int latency;

  /** On a timed clock: where the message being delivered has arrived. */
  private int arrivedAt = Node.SENDER;

  /**
   * Orders every access to chunks' shared state, the protocol's, and the write-backs. A monitor,
   * because a body may overflow its stack in an access, and the JDK's locks can then throw with the
   * lock taken.
   */
  private final Object lock = new Object();

  private final Set<Thread> sleepers = new HashSet<>();

  /** Consumed under the lock. */
  private final Queue<Runnable> queue = new MpscUnboundedAtomicArrayQueue<>(MESSAGES_PER_BLOCK);

  private final LongAdder[] counts =
      Stream.generate(LongAdder::new).limit(ChunkEvent.values().length).toArray(LongAdder[]::new);

  Exchange(Board board) {
    Timing timing = board.timing;
    this.board = board;
    this.timed = timing != null && timing.scheduler.schedule().isTimed() ? timing.scheduler : null;
    this.latency = board.profile.cycles(Cost.MESSAGE);
  }

  @Override
  public void send(Node to, Runnable delivery) {
    count(ChunkEvent.MESSAGE);
    if (timed == null || !timed.isRunning()) {
      queue.add(delivery);
      return;
    }
    int from = arrivedAt != Node.SENDER ? arrivedAt : requireNonNull(timed.current()).core;
    int place = to.place == Node.SENDER ? from : to.place;
    int distance = requireNonNull(board.timing).distances.oneWay(from, place);
    Runnable there =
        () -> {
          arrivedAt = place;
          try {
            delivery.run();
          } finally {
            arrivedAt = Node.SENDER;
          }
        };
    if (distance == 0) {
      enqueue(timed, to, there);
    } else {
      // A node serves messages in the order in which they arrive.
      timed.at(timed.now() + distance, () -> enqueue(timed, to, there));
    }
  }

  private void enqueue(Scheduler clock, Node at, Runnable delivery) {
    at.busyUntil = Math.max(at.busyUntil, clock.now() + latency) + at.serviceCycles;
    clock.at(at.busyUntil, delivery);
  }

  @Override
  public void count(ChunkEvent event) {
    add(event, 1);
  }

  @SuppressWarnings("EnumOrdinal") // The indexes never leave this JVM.
  void add(ChunkEvent event, long amount) {
    counts[event.ordinal()].add(amount);
  }

  @SuppressWarnings("EnumOrdinal")
  long total(ChunkEvent event) {
    return counts[event.ordinal()].sum();
  }

  /** Returns cycles, or nanoseconds on a free-running machine. */
  long now() {
    return board.timing != null ? board.timing.scheduler.now() : System.nanoTime();
  }

  /** Runs a step that can end nobody's wait, and returns its answer. */
  boolean test(BooleanSupplier step) {
    synchronized (lock) {
      return step.getAsBoolean();
    }
  }

  /** Runs a step that may end another thread's wait, or send messages. */
  void update(Runnable step) {
    synchronized (lock) {
      step.run();
      if (!sleepers.isEmpty()) {
        sleepers.forEach(LockSupport::unpark);
        sleepers.clear();
      }
    }
    board.signal();
  }

  /** Waits until the condition, which must change nothing, has held under the lock. */
  void await(BooleanSupplier condition, String purpose) {
    if (test(condition)) {
      return;
    }
    Headroom.require();
    Strand strand = board.strand();
    if (strand == null) {
      while (!deliverUntil(condition)) {
        sleep();
      }
      return;
    }
    do {
      if (queue.isEmpty()) {
        strand.await(
            () -> condition.getAsBoolean() || !queue.isEmpty(), Strand.NEVER, false, purpose);
      } else {
        update(queue.remove());
        strand.step();
      }
    } while (!test(condition));
  }

  /** Returns false, having enrolled the thread as a sleeper, if the messages run out first. */
  private boolean deliverUntil(BooleanSupplier condition) {
    while (true) {
      synchronized (lock) {
        if (condition.getAsBoolean()) {
          return true;
        }
        Runnable delivery = queue.poll();
        if (delivery == null) {
          sleepers.add(Thread.currentThread());
          return false;
        }
        update(delivery);
      }
    }
  }

  private void sleep() {
    boolean interrupted = Thread.interrupted();
    LockSupport.park(this);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Lets other simulated threads catch up before a message is sent. */
  void beforeRequest() {
    Strand strand = board.strand();
    if (strand != null) {
      strand.step();
    }
  }
}
