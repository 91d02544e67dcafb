package dev.homefree.experiment;

import java.nio.file.Path;
import java.util.Optional;

/**
 * The command line's options, for one run. It is not for you to implement: later releases may add
 * to it.
 */
public interface Options {
  /** Returns {@code --size}, or the default. */
  int size(int byDefault);

  /** Returns {@code --updates}, a percentage; 20 by default. */
  int updates();

  long seed();

  /** Returns {@code --input}. */
  Optional<Path> input();
}
