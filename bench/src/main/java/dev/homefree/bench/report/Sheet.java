package dev.homefree.bench.report;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.Hardware;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the rows of one run have in common. All have the same columns.
 *
 * @param commits whether any has chunks
 * @param profiles whether they differ in profile
 * @param seeds whether they differ in seed
 * @param keys every key that is set in any
 * @param shownKeys those that the table has a column for
 * @param inputSha256 null unless the input is a regular file
 */
public record Sheet(
    String command,
    @Nullable String input,
    @Nullable String inputSha256,
    boolean commits,
    boolean profiles,
    boolean seeds,
    List<String> keys,
    List<String> shownKeys) {
  /** For rows that no command line made. */
  public static Sheet of(List<Trial> trials) {
    return of(trials, "", null, List.of());
  }

  /** {@code givenKeys} are those of {@code --set}. */
  public static Sheet of(
      List<Trial> trials, String command, @Nullable Path input, Collection<String> givenKeys) {
    List<String> keys =
        trials.stream().flatMap(trial -> trial.settings().keySet().stream()).distinct().toList();
    return new Sheet(
        command,
        input == null ? null : input.toString(),
        input != null && Files.isRegularFile(input) ? sha256(input) : null,
        trials.stream().anyMatch(trial -> trial.scheme().commit().isPresent()),
        trials.stream()
                .flatMap(trial -> trial.scheme().hardware().stream())
                .map(Hardware::name)
                .distinct()
                .count()
            > 1,
        trials.stream().map(Trial::seed).distinct().count() > 1,
        keys,
        givenKeys.stream().filter(keys::contains).toList());
  }

  private static String sha256(Path file) {
    try (var bytes =
        new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
      bytes.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(bytes.getMessageDigest().digest());
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new UsageException(file + ": cannot be read: " + e.getMessage());
    }
  }
}
