package dev.homefree.internal.base.loop;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The settings that every loop has, checked as they are given. */
public final class LoopSettings {
  public static final int MAX_THREADS = 1024;

  private static final int MAX_WINDOW = 1 << 16;
  private static final int UNSET = 0;

  private int threads = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
  private int epochSize = UNSET;
  private int window = UNSET;
  private @Nullable Executor executor;

  public void threads(int value, int max) {
    threads = upTo(max, "threads", value);
  }

  public void epochSize(int value) {
    epochSize = upTo(Integer.MAX_VALUE, "epochSize", value);
  }

  public void window(int value) {
    window = upTo(MAX_WINDOW, "window", value);
  }

  public void executor(Executor value) {
    executor = requireNonNull(value, "executor");
  }

  public LoopCore newLoopOn(Engine engine, Mechanisms mechanisms) {
    return new LoopCore(
        engine,
        mechanisms,
        window == UNSET ? 2 * threads : window,
        new LoopCore.Crew(threads - 1, epochSize, executor));
  }

  private static int upTo(int max, String setting, int value) {
    if (value < 1 || value > max) {
      throw new IllegalArgumentException(setting + " must be 1 to " + max + ": " + value);
    }
    return value;
  }
}
