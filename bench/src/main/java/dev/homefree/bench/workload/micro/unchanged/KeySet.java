package dev.homefree.bench.workload.micro.unchanged;

import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.StampedLock;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.graph.concurrent.AsSynchronizedGraph;

/** A thread-safe set of keys, in the ways that applications build one. */
public interface KeySet {
  boolean contains(Integer key);

  void add(Integer key);

  void remove(Integer key);

  /** A map behind a {@link ReentrantLock}. */
  final class Locked implements KeySet {
    private final Lock lock = new ReentrantLock();
    private final Map<Integer, Integer> map;

    public Locked(Map<Integer, Integer> map) {
      this.map = map;
    }

    @Override
    public boolean contains(Integer key) {
      lock.lock();
      try {
        return map.get(key) != null;
      } finally {
        lock.unlock();
      }
    }

    @Override
    public void add(Integer key) {
      lock.lock();
      try {
        map.put(key, key);
      } finally {
        lock.unlock();
      }
    }

    @Override
    public void remove(Integer key) {
      lock.lock();
      try {
        map.remove(key);
      } finally {
        lock.unlock();
      }
    }
  }

  /** A map whose lookups are optimistic by hand: what the agent's elision is measured against. */
  final class Stamped implements KeySet {
    private final StampedLock lock = new StampedLock();
    private final Map<Integer, Integer> map;

    public Stamped(Map<Integer, Integer> map) {
      this.map = map;
    }

    @Override
    public boolean contains(Integer key) {
      long stamp = lock.tryOptimisticRead();
      boolean found = stamp != 0 && map.get(key) != null;
      if (lock.validate(stamp)) {
        return found;
      }
      stamp = lock.readLock();
      try {
        return map.get(key) != null;
      } finally {
        lock.unlockRead(stamp);
      }
    }

    @Override
    public void add(Integer key) {
      long stamp = lock.writeLock();
      try {
        map.put(key, key);
      } finally {
        lock.unlockWrite(stamp);
      }
    }

    @Override
    public void remove(Integer key) {
      long stamp = lock.writeLock();
      try {
        map.remove(key);
      } finally {
        lock.unlockWrite(stamp);
      }
    }
  }

  /** A map behind a monitor. */
  final class Monitored implements KeySet {
    private final Object lock = new Object();
    private final Map<Integer, Integer> map;

    public Monitored(Map<Integer, Integer> map) {
      this.map = map;
    }

    @Override
    public boolean contains(Integer key) {
      synchronized (lock) {
        return map.get(key) != null;
      }
    }

    @Override
    public void add(Integer key) {
      synchronized (lock) {
        map.put(key, key);
      }
    }

    @Override
    public void remove(Integer key) {
      synchronized (lock) {
        map.remove(key);
      }
    }
  }

  /** The vertices of JGraphT's thread-safe graph, which has a read-write lock of its own. */
  final class Vertices implements KeySet {
    private final Graph<Integer, DefaultEdge> graph =
        new AsSynchronizedGraph<>(new SimpleGraph<>(DefaultEdge.class));

    @Override
    public boolean contains(Integer key) {
      return graph.containsVertex(key);
    }

    @Override
    public void add(Integer key) {
      graph.addVertex(key);
    }

    @Override
    public void remove(Integer key) {
      graph.removeVertex(key);
    }
  }
}
