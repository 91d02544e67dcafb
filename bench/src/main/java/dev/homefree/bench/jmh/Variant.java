package dev.homefree.bench.jmh;

import dev.homefree.ElidedLock;
import dev.homefree.ElidedReadWriteLock;
import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.micro.collections.TxTree;
import dev.homefree.bench.workload.micro.sets.GuardedSet;
import dev.homefree.bench.workload.micro.sets.Operation;
import dev.homefree.bench.workload.micro.sets.SharedSet;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Ways of using the fast engine that {@code run} has no scheme for. All guard the tracked tree. */
enum Variant {
  ADAPTIVE_FAIR,
  ADAPTIVE_WRAPPED,
  /** The default lock under a body that aborts whenever it can. */
  ADAPTIVE_ABORTING,
  ELIDED_READ_WRITE,
  /** What the field handles alone cost: a {@code ReentrantLock}, and {@code Tx.plain()}. */
  PLAIN_TX;

  SharedSet newTree() {
    return switch (this) {
      case ADAPTIVE_FAIR -> under(new Guard.Elided(new ElidedLock(true)));
      case ADAPTIVE_WRAPPED -> under(new Guard.Elided(ElidedLock.wrap(new ReentrantLock())));
      case ADAPTIVE_ABORTING -> new Aborting();
      case ELIDED_READ_WRITE -> new ReadWrite();
      case PLAIN_TX -> under(new Guard.Reentrant(new ReentrantLock()));
    };
  }

  private static SharedSet under(Guard guard) {
    return new GuardedSet(new TxTree(), guard);
  }

  private abstract static class TrackedTree implements SharedSet {
    final TxTree tree = new TxTree();

    @Override
    public final boolean preload(int key) {
      return tree.add(Tx.plain(), key);
    }

    @Override
    public final int verify() {
      return tree.verify(Tx.plain());
    }
  }

  private static final class Aborting extends TrackedTree {
    private final ElidedLock lock = new ElidedLock();

    @Override
    public BooleanSupplier newSection(Operation operation) {
      Function<Tx, Boolean> body =
          tx -> {
            if (tx.isSpeculative()) {
              tx.abort(0);
            }
            return operation.applyTo(tree, tx);
          };
      return () -> lock.call(body);
    }
  }

  private static final class ReadWrite extends TrackedTree {
    private final ElidedReadWriteLock lock = new ElidedReadWriteLock();

    @Override
    public BooleanSupplier newSection(Operation operation) {
      Function<Tx, Boolean> body = tx -> operation.applyTo(tree, tx);
      return () -> operation.isLookup() ? lock.readLock().call(body) : lock.writeLock().call(body);
    }
  }
}
