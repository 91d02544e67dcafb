package dev.homefree.trials.plain;

/** A program that only starts. */
public final class Nothing {
  private Nothing() {}

  public static void main(String[] args) {}
}
