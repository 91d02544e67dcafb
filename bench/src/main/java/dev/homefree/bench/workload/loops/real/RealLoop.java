package dev.homefree.bench.workload.loops.real;

import dev.homefree.SpeculativeLoop;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * One loop in three forms. Each starts from the same data, and returns a digest of what it leaves.
 */
public interface RealLoop {
  /** By name, what makes each loop's input. */
  Map<String, Supplier<RealLoop>> ALL =
      new TreeMap<>(
          Map.of(
              "dedup",
              Deduplication::new,
              "annealing",
              Annealing::new,
              "embedding",
              Embedding::new,
              "degrees",
              Degrees::new));

  long runFor();

  long runWithHandles(SpeculativeLoop loop);

  long runPlainBody(SpeculativeLoop loop);
}
