package dev.homefree.bench.workload.micro.peers;

import dev.homefree.Tx;
import dev.homefree.bench.workload.micro.collections.IntSet;
import dev.homefree.bench.workload.micro.sets.Operation;
import dev.homefree.bench.workload.micro.sets.SharedSet;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;

/**
 * No lock and another algorithm: what a user whose sections are single operations could pick
 * instead.
 */
final class SkipListSet implements SharedSet, IntSet<Tx> {
  private final Map<Integer, Boolean> keys = new ConcurrentSkipListMap<>();

  @Override
  public BooleanSupplier newSection(Operation operation) {
    return () -> operation.applyTo(this, Tx.plain());
  }

  @Override
  public boolean preload(int key) {
    return add(Tx.plain(), key);
  }

  @Override
  public int verify() {
    return keys.size();
  }

  @Override
  public boolean contains(Tx unused, int key) {
    return keys.containsKey(key);
  }

  @Override
  public boolean add(Tx unused, int key) {
    return keys.putIfAbsent(key, true) == null;
  }

  @Override
  public boolean remove(Tx unused, int key) {
    return keys.remove(key) != null;
  }

  @Override
  public int verify(Tx unused) {
    return verify();
  }
}
