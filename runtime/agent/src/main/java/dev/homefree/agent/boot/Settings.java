package dev.homefree.agent.boot;

/** Written once, before any other class here is initialized. They turn them into constants. */
public final class Settings {
  public static int warmup;
  public static boolean exact;

  private Settings() {}
}
