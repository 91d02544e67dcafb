package dev.homefree.bench.cli;

import dev.homefree.bench.Names;
import dev.homefree.bench.workload.Workload;
import dev.homefree.bench.workload.loops.colouring.Colouring;
import dev.homefree.bench.workload.loops.generated.LoopWorkload;
import dev.homefree.bench.workload.loops.orders.Orders;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import dev.homefree.bench.workload.micro.stencil.Stencil;
import dev.homefree.bench.workload.stamp.bayes.Bayes;
import dev.homefree.bench.workload.stamp.genome.Genome;
import dev.homefree.bench.workload.stamp.intruder.Intruder;
import dev.homefree.bench.workload.stamp.kmeans.Kmeans;
import dev.homefree.bench.workload.stamp.labyrinth.Labyrinth;
import dev.homefree.bench.workload.stamp.ssca2.Ssca2;
import dev.homefree.bench.workload.stamp.vacation.Vacation;
import dev.homefree.bench.workload.stamp.yada.Yada;
import java.util.List;

/** Every workload that {@code run} knows. */
final class Workloads {
  static final List<Workload> ALL =
      List.of(
          SetWorkload.RBTREE,
          SetWorkload.HASHTABLE,
          new Labyrinth(),
          new Bayes(),
          new Kmeans(),
          new Ssca2(),
          new Genome(),
          new Intruder(),
          new Vacation(),
          new Yada(),
          new Stencil(),
          LoopWorkload.LEDGER,
          LoopWorkload.SPARSE,
          LoopWorkload.SCRATCH,
          LoopWorkload.CHASE,
          new Orders(),
          new Colouring());

  private Workloads() {}

  static Workload named(String name) {
    return Names.choose("the workload", name, ALL, Workload::commandName);
  }
}
