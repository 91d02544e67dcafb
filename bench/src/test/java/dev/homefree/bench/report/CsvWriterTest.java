package dev.homefree.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.run.Length;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.SectionCounts;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.micro.sets.Mix;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
  @Test
  void keepsTextAsTextAndNumbersAsPlainNumbers() {
    var problem = SetWorkload.RBTREE.problem(new Mix(8, 20, 0, 1));
    var trial =
        new Trial(
            "rbtree", problem, Synchronization.Direct.ADAPTIVE, 2, Length.UNLIMITED, 1, false);
    var result = new TreeMap<String, Object>(Map.of("a", "=SUM(1,\"2\")", "b", -3L));
    var sections = new SectionCounts(30, 10, 20, Map.of("conflict", 20L));
    var out = new StringWriter();

    new CsvWriter(new PrintWriter(out, true))
        .write(new Row(trial, new Measurement(40, 2000, sections, result, null, null)));

    assertThat(out.toString().lines().skip(1))
        .containsExactly(
            "rbtree,adaptive,,,2,8,20,0,40,20000000,30,10,20,1.5,true,\"'=SUM(1,\"\"2\"\")\",-3,1,,,");
  }
}
