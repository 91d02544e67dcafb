package dev.homefree.bench.workload;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.micro.collections.TreeKind;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The options of one configuration that concern the workload.
 *
 * @param size null for the workload's default
 * @param operations the value of {@code --ops}, or null
 * @param input null to generate the data from the seed
 * @param tree null for the frugal tree, left out of the parameters
 */
public record Settings(
    @Nullable Integer size,
    int updates,
    int work,
    @Nullable Long operations,
    long seed,
    @Nullable Path input,
    @Nullable TreeKind tree,
    Arguments arguments) {

  public Settings(
      @Nullable Integer size,
      int updates,
      int work,
      @Nullable Long operations,
      long seed,
      @Nullable Path input) {
    this(size, updates, work, operations, seed, input, null, Arguments.NONE);
  }

  /** For a workload that its own parameters and a seed describe. */
  public static Settings of(Map<String, String> arguments, long seed) {
    return new Settings(null, 0, 0, null, seed, null, null, new Arguments(arguments));
  }

  /** Returns {@code --size}. */
  public int size(int byDefault, int min, int max) {
    return UsageException.checkRange("--size", size == null ? byDefault : size, min, max);
  }

  /** Returns {@code --ops}, for a workload that makes its data for so many. */
  public int operations(long byDefault, int max) {
    long count = operations == null ? byDefault : operations;
    if (count < 1 || count > max) {
      throw new UsageException("--ops must be from 1 to " + max + ", not " + count);
    }
    return (int) count;
  }

  /** For a workload that reads no file. */
  public void refuseInput(String workload) {
    if (input != null) {
      throw new UsageException("--input does not apply to " + workload + ": it reads no file");
    }
  }

  /** For a workload that other options size. */
  public void refuseSize(String workload, String instead) {
    if (size != null) {
      throw new UsageException("--size does not apply to " + workload + ": use " + instead);
    }
  }

  /** For a workload that is about to read its file. */
  public void refuseSize() {
    if (size != null) {
      throw new UsageException("--size cannot be used with --input: the file gives the size");
    }
  }

  /** For a workload that is about to read its file, which makes these options meaningless. */
  public void refuseBesideInput(String reason, Parameter... options) {
    for (Parameter option : options) {
      if (arguments.has(option)) {
        throw new UsageException("--" + option.name() + " cannot be used with --input: " + reason);
      }
    }
  }

  /** For a workload that has no file to read, when these options say how to. */
  public void refuseWithoutInput(Parameter... options) {
    for (Parameter option : options) {
      if (arguments.has(option)) {
        throw new UsageException("--" + option.name() + " needs --input");
      }
    }
  }
}
