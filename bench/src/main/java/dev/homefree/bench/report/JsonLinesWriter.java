package dev.homefree.bench.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.PrintWriter;

/** One JSON object a line. */
final class JsonLinesWriter implements RowWriter {
  private final Gson gson = new GsonBuilder().serializeNulls().create();
  private final PrintWriter out;

  JsonLinesWriter(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void write(Printable row) {
    out.println(gson.toJson(row.fields()));
  }
}
