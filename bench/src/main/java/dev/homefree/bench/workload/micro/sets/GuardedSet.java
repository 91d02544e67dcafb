package dev.homefree.bench.workload.micro.sets;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.micro.collections.IntSet;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** A set under one of the command line's schemes. */
public record GuardedSet(IntSet<Tx> set, Guard guard) implements SharedSet {
  @Override
  public BooleanSupplier newSection(Operation operation) {
    Function<Tx, Boolean> body = tx -> operation.applyTo(set, tx);
    return () -> guard.call(body);
  }

  @Override
  public boolean preload(int key) {
    return set.add(Tx.plain(), key);
  }

  @Override
  public int verify() {
    return set.verify(Tx.plain());
  }
}
