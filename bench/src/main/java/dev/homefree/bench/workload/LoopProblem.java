package dev.homefree.bench.workload;

/** A problem that is one loop, with one right answer: the sequential loop's. */
public non-sealed interface LoopProblem extends Problem {
  /** The value of {@code --work}. */
  int workRounds();

  /** Builds fresh data. Each iteration is to do {@code work} once. */
  LoopJob newJob(Work work);

  /** Runs the plain loop on data of its own, for others to be verified against. */
  default LoopJob reference() {
    LoopJob job = newJob(new Work(workRounds()));
    job.runPlain(LoopJob.WHOLE);
    return job;
  }

  @Override
  default boolean isFinite() {
    return true;
  }
}
