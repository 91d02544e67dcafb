package dev.homefree.bench.workload.loops.generated;

import dev.homefree.bench.workload.LoopProblem;
import java.util.LinkedHashMap;
import java.util.Map;

/** A loop whose data comes from its shape alone. */
public interface GeneratedLoop extends LoopProblem {
  LoopShape shape();

  @Override
  default Map<String, Object> parameters() {
    var parameters = new LinkedHashMap<String, Object>();
    parameters.put("size", shape().size());
    parameters.put("work", shape().work());
    return parameters;
  }

  @Override
  default boolean takesOperations() {
    return true;
  }

  @Override
  default int workRounds() {
    return shape().work();
  }
}
