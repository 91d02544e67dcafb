package dev.homefree.bench.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.homefree.bench.run.Harness;
import dev.homefree.bench.run.LocalHarness;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** What a command line printed and returned, with its trials run in this JVM. */
record Invocation(int status, String out, String err) {
  static Invocation of(String commandLine) {
    return of(new LocalHarness(), false, commandLine.split(" "));
  }

  static Invocation of(Harness harness, boolean terminal, String... args) {
    var out = new StringWriter();
    var err = new StringWriter();
    var console = new Console(new PrintWriter(out, true), new PrintWriter(err, true), terminal);
    int status = Main.execute(console, harness, args);
    return new Invocation(status, out.toString(), err.toString());
  }

  List<JsonObject> json() {
    return out.lines().map(line -> JsonParser.parseString(line).getAsJsonObject()).toList();
  }
}
