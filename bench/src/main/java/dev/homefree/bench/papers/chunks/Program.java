package dev.homefree.bench.papers.chunks;

import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;

/** Something to run as chunks. It is part of an experiment, so make it a record or an enum. */
public interface Program {
  Job newJob(Lab lab, Guard guard, int cores);

  /** How many operations to count, or zero for a job that ends by itself and is counted whole. */
  int operations(Lab lab, int cores);
}
