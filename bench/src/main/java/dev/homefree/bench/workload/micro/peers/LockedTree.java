package dev.homefree.bench.workload.micro.peers;

import dev.homefree.Tx;
import dev.homefree.bench.workload.micro.collections.PlainTree;
import dev.homefree.bench.workload.micro.sets.Operation;
import dev.homefree.bench.workload.micro.sets.SharedSet;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.BooleanSupplier;

/** The plain tree under each of the JDK's locks. */
abstract class LockedTree implements SharedSet {
  final PlainTree tree = new PlainTree();

  abstract boolean perform(Operation operation);

  @Override
  public final BooleanSupplier newSection(Operation operation) {
    return () -> perform(operation);
  }

  @Override
  public final boolean preload(int key) {
    return tree.add(Tx.plain(), key);
  }

  @Override
  public final int verify() {
    return tree.verify(Tx.plain());
  }

  final boolean performHolding(Lock lock, Operation operation) {
    lock.lock();
    try {
      return operation.applyTo(tree, Tx.plain());
    } finally {
      lock.unlock();
    }
  }

  static final class Reentrant extends LockedTree {
    private final Lock lock;

    Reentrant(boolean fair) {
      lock = new ReentrantLock(fair);
    }

    @Override
    boolean perform(Operation operation) {
      return performHolding(lock, operation);
    }
  }

  static final class Monitor extends LockedTree {
    @Override
    synchronized boolean perform(Operation operation) {
      return operation.applyTo(tree, Tx.plain());
    }
  }

  static final class ReadWrite extends LockedTree {
    private final ReadWriteLock lock = new ReentrantReadWriteLock();

    @Override
    boolean perform(Operation operation) {
      return performHolding(operation.isLookup() ? lock.readLock() : lock.writeLock(), operation);
    }
  }

  /** A lookup tries one optimistic read, then takes the read lock. */
  static final class Stamped extends LockedTree {
    private final StampedLock lock = new StampedLock();
    private final Lock readLock = lock.asReadLock();
    private final Lock writeLock = lock.asWriteLock();

    @Override
    boolean perform(Operation operation) {
      if (!operation.isLookup()) {
        return performHolding(writeLock, operation);
      }
      long stamp = lock.tryOptimisticRead();
      if (stamp != 0) {
        operation.work();
        boolean found = tree.containsOptimistically(operation.key());
        if (lock.validate(stamp)) {
          return found;
        }
      }
      return performHolding(readLock, operation);
    }
  }
}
