package dev.homefree.bench.report.picture;

import com.google.gson.stream.JsonWriter;
import dev.homefree.bench.Names;
import dev.homefree.bench.report.Row;
import dev.homefree.machine.Span;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;

/** Timelines in the Trace Event format: a process for each run, and a thread for each core. */
public final class ChromeTrace {
  /** About 10 MB a run. */
  public static final int SPANS_WANTED = 100_000;

  private final JsonWriter json;

  private ChromeTrace(Writer out) {
    json = new JsonWriter(out);
  }

  /** A cycle is written as a nanosecond. */
  public static void write(List<Row> rows, Writer out) throws IOException {
    new ChromeTrace(out).write(rows);
    out.write('\n');
  }

  private void write(List<Row> rows) throws IOException {
    json.beginObject().name("displayTimeUnit").value("ns").name("traceEvents").beginArray();
    for (int process = 1; process <= rows.size(); process++) {
      Row row = rows.get(process - 1);
      writeName("process_name", process, 0, row.describe());
      for (int core = 0; core < row.trial().threads(); core++) {
        writeName("thread_name", process, core, "core " + core);
      }
      for (Span span : row.measurement().timeline()) {
        writeSpan(process, span);
      }
    }
    json.endArray()
        .name("otherData")
        .beginObject()
        .name("command")
        .value(rows.get(0).sheet().command())
        .endObject();
    json.endObject().flush();
  }

  private void writeName(String kind, int process, int core, String name) throws IOException {
    begin(kind, "M", process, core);
    json.name("args").beginObject().name("name").value(name).endObject().endObject();
  }

  private void writeSpan(int process, Span span) throws IOException {
    begin(Names.of(span.activity()), "X", process, span.core());
    json.name("ts")
        .value(micros(span.start()))
        .name("dur")
        .value(micros(span.end() - span.start()));
    if (span.activity() == Span.Activity.ABORTED) {
      json.name("args").beginObject().name("cause").value(span.detail());
      if (span.abortedBy().isPresent()) {
        json.name("abortedBy").value(span.abortedBy().getAsInt());
      }
      json.endObject();
    }
    json.endObject();
  }

  /** Threads count from 1, since viewers take thread 0 for the idle task. */
  private void begin(String name, String phase, int process, int core) throws IOException {
    json.beginObject().name("name").value(name).name("ph").value(phase);
    json.name("pid").value(process).name("tid").value(core + 1L);
  }

  private static BigDecimal micros(long cycles) {
    return BigDecimal.valueOf(cycles, 3);
  }
}
