package dev.homefree.bench.run;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.ToNumberPolicy;
import dev.homefree.bench.VerificationException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/**
 * The child's side of {@link ForkingHarness}. It reads a serialized trial from standard input, and
 * answers with one marked line, since the JVM's own logging may share standard output.
 */
final class TimedJvm {
  static final String ANSWER_MARK = "homefree-measurement ";

  /** The status of a JVM that {@code -XX:+ExitOnOutOfMemoryError} ends. */
  static final int OUT_OF_MEMORY = 3;

  private TimedJvm() {}

  public static void main(String[] args)
      throws IOException, ClassNotFoundException, InterruptedException {
    try {
      var trial = (Trial) new ObjectInputStream(System.in).readObject();
      watchParentsPipe();

      String answer = ANSWER_MARK + codec().toJson(WarmUp.thenMeasure(trial)) + "\n";
      System.out.write(answer.getBytes(StandardCharsets.UTF_8));
      System.out.flush();
    } catch (VerificationException e) {
      System.err.println("homefree: " + e.getMessage());
      System.exit(1);
    } catch (OutOfMemoryError e) {
      Runtime.getRuntime().halt(OUT_OF_MEMORY);
    }
  }

  static Gson codec() {
    return new GsonBuilder().setObjectToNumberStrategy(ToNumberPolicy.LONG_OR_DOUBLE).create();
  }

  /** The parent holds standard input open, so it ends when the parent does, even by SIGKILL. */
  private static void watchParentsPipe() {
    var watcher = new Thread(TimedJvm::haltAtEndOfInput, "parent-watcher");
    watcher.setDaemon(true);
    watcher.start();
  }

  private static void haltAtEndOfInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.err.println("homefree: lost the parent process: " + e.getMessage());
    }
    Runtime.getRuntime().halt(JavaProcess.ORPHANED);
  }
}
