package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.micro.stencil.Stencil;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class StencilCommandTest {
  private static final String RUN = "run stencil --size 16 --phases 5 --format json";

  @ParameterizedTest
  @ValueSource(strings = {"", " --simulate"})
  void everySchemeAndThreadCountGivesOneAnswer(String clock) {
    Invocation run =
        Invocation.of(RUN + " --scheme sequential,standard,speculative --threads 1,3" + clock);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.json()).hasSize(5);
    assertThat(run.json().stream().map(row -> row.get("result")).distinct()).hasSize(1);
    assertThat(run.json().stream().map(row -> row.getAsJsonObject("aborts").keySet()).distinct())
        .hasSize(1);
  }

  @Test
  void earlyThreadsKeepSomeWorkAndLaggardsSquashSome() {
    JsonObject row = Invocation.of(RUN + " --simulate --threads 8").json().get(0);

    assertThat(row.get("speculative").getAsLong()).isPositive();
    assertThat(row.get("nonSpeculative").getAsLong()).isGreaterThanOrEqualTo(5);
    assertThat(row.getAsJsonObject("aborts").get("squash").getAsLong()).isPositive();
  }

  @Test
  void anUnfinishedGridFailsVerification() {
    Job job =
        new Stencil().load(Settings.of(Map.of("phases", "2"), 1)).newJob(new Guard.Sequential());

    assertThat(job.newWorker(0).step()).isTrue();
    assertThatThrownBy(job::verify).isInstanceOf(VerificationException.class);
  }

  @Test
  void refusesOtherSchemesByName() {
    Invocation run = Invocation.of(RUN + " --scheme hle");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err())
        .contains("stencil must be one of sequential, standard, speculative, not 'hle'");
  }
}
