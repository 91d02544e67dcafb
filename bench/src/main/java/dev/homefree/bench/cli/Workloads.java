package dev.homefree.bench.cli;

import dev.homefree.bench.Names;
import dev.homefree.bench.bayes.Bayes;
import dev.homefree.bench.colouring.Colouring;
import dev.homefree.bench.genome.Genome;
import dev.homefree.bench.intruder.Intruder;
import dev.homefree.bench.kmeans.Kmeans;
import dev.homefree.bench.labyrinth.Labyrinth;
import dev.homefree.bench.loops.LoopWorkload;
import dev.homefree.bench.orders.Orders;
import dev.homefree.bench.sets.SetWorkload;
import dev.homefree.bench.ssca2.Ssca2;
import dev.homefree.bench.stencil.Stencil;
import dev.homefree.bench.vacation.Vacation;
import dev.homefree.bench.workload.Workload;
import dev.homefree.bench.yada.Yada;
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
