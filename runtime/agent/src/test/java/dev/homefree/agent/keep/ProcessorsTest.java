package dev.homefree.agent.keep;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

final class ProcessorsTest {
  private static final long SMOOTH = 50_000;
  private static final long PREEMPTED = 3_000_000;
  private static final long SECOND = 1_000_000_000;

  private long now;
  private long used = 1;
  private long betweenReadings = SMOOTH;
  private double processorsUsed = 1;
  private final Processors processors =
      new Processors(() -> pass(betweenReadings), () -> used, () -> 2);

  private long pass(long nanos) {
    used += (long) (nanos * processorsUsed);
    now += nanos;
    return now;
  }

  @Test
  void aThreadThatKeepsItsProcessorFindsThemFree() {
    assertThat(processors.areTakenByOthers()).isFalse();
  }

  @Test
  void beingPreemptedByOurOwnThreadsDoesNotCount() {
    betweenReadings = PREEMPTED;
    processorsUsed = 1.9;

    assertThat(processors.areTakenByOthers()).isFalse();
  }

  @Test
  void beingPreemptedByOthersCountsUntilTheNextProbe() {
    betweenReadings = PREEMPTED;
    processorsUsed = 0.6;
    assertThat(processors.areTakenByOthers()).isTrue();

    betweenReadings = SMOOTH;
    assertThat(processors.areTakenByOthers()).isTrue();
    pass(SECOND);
    assertThat(processors.areTakenByOthers()).isFalse();
  }

  @Test
  void aSystemThatHidesProcessorTimeIsTakenToBeIdle() {
    betweenReadings = PREEMPTED;
    used = 0;
    processorsUsed = 0;

    assertThat(processors.areTakenByOthers()).isFalse();
  }

  @Test
  void theyAreOursOnlyWhileWeUseNearlyAllOfThem() {
    processorsUsed = 1.9;
    assertThat(processors.areAllOurs(pass(SECOND))).isTrue();

    processorsUsed = 1.2;
    assertThat(processors.areAllOurs(pass(SECOND))).isFalse();
  }
}
