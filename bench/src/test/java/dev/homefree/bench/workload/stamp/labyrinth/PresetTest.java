package dev.homefree.bench.workload.stamp.labyrinth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Runs;
import dev.homefree.bench.workload.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PresetTest {
  @Test
  void takesWhatIsNotGivenFromThePreset() {
    assertThat(load(Map.of("preset", "full", "depth", "2")).parameters())
        .isEqualTo(Map.of("width", 512, "height", 512, "depth", 2, "paths", 512));
    assertThat(load(Map.of()).parameters()).isEqualTo(Map.of("size", 128));
  }

  @Test
  void routesTheSmallPreset() {
    Job job = Runs.sequentially(load(Map.of("preset", "small")));
    job.verify();
    assertThat(job.result()).containsEntry("paths", 96L);
  }

  @Test
  void refusesImpossibleMazes() {
    assertThatThrownBy(() -> load(Map.of("paths", "1537")))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("the grid has 3072");
    assertThatThrownBy(() -> load(Map.of("width", "65536", "height", "65536")))
        .hasMessageContaining("more than 16777216 cells");
    var both = new Settings(8, 0, 0, null, 1, null, null, new Arguments(Map.of("depth", "2")));
    assertThatThrownBy(() -> new Labyrinth().load(both))
        .hasMessageContaining("--depth cannot be used with --size");
  }

  private static LockProblem load(Map<String, String> arguments) {
    return new Labyrinth().load(Settings.of(arguments, 1));
  }
}
