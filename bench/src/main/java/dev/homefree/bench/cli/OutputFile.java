package dev.homefree.bench.cli;

import dev.homefree.bench.UsageException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file that an option names. It is checked before the run, and touched only after it. */
record OutputFile(String option, Path path) {
  /** What goes into the file. */
  @FunctionalInterface
  interface Content {
    void writeTo(Writer out) throws IOException;
  }

  /** Returns nothing if the option was not given, and refuses a path that cannot be written. */
  static Optional<OutputFile> check(String option, @Nullable Path path) {
    if (path == null) {
      return Optional.empty();
    }
    var file = new OutputFile(option, path);
    file.probe();
    return Optional.of(file);
  }

  void refuseSameAs(String otherOption, @Nullable Path other) {
    if (other != null && isSameAs(other)) {
      throw refusal(otherOption + " names the same file");
    }
  }

  void write(Content content) {
    try (Writer out = Files.newBufferedWriter(path)) {
      content.writeTo(out);
    } catch (IOException e) {
      throw refusal(reason(e));
    }
  }

  /** Only creating a file shows that it can be created. One that exists is left as it is. */
  private void probe() {
    if (Files.isDirectory(path)) {
      throw refusal("it is a directory");
    }
    if (Files.exists(path)) {
      if (!Files.isWritable(path)) {
        throw refusal("permission denied");
      }
      return;
    }
    try {
      Files.newOutputStream(path).close();
      Files.delete(path.toRealPath());
    } catch (IOException e) {
      throw refusal(reason(e));
    }
  }

  private boolean isSameAs(Path other) {
    try {
      return Files.isSameFile(path, other);
    } catch (IOException notThereYet) {
      return path.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
  }

  private static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such directory";
    }
    if (failure instanceof FileSystemException refused) {
      return Objects.requireNonNullElse(refused.getReason(), "permission denied");
    }
    return String.valueOf(failure.getMessage());
  }

  private UsageException refusal(String reason) {
    return new UsageException(option + " cannot write " + path + ": " + reason);
  }
}
