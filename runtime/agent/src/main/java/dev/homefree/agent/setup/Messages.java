package dev.homefree.agent.setup;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;

/** The agent's lines on standard error. */
public final class Messages {
  private Messages() {}

  public static void warn(String line) {
    print("homefree-agent: " + line + System.lineSeparator());
  }

  /**
   * Goes past {@code System.err}, which a test runner may have replaced or closed, and whose lock
   * must not be taken while a class is loading.
   */
  public static void print(String text) {
    try {
      new FileOutputStream(FileDescriptor.err).write(text.getBytes(Charset.defaultCharset()));
    } catch (IOException closed) {
      // There is nowhere left to say so.
    }
  }
}
