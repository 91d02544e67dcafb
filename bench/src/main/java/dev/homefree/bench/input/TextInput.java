package dev.homefree.bench.input;

import dev.homefree.bench.UsageException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A text file as lines of fields, with errors that name the file and the line.
 *
 * <p>It takes gzip, UTF-8, UTF-16 and UTF-32, any line ending, and any white space between fields.
 * A {@code #} starts a comment, and lines without fields are skipped.
 */
public final class TextInput {
  static final int MAX_LINE_CHARS = 65_536;
  private static final int MAX_QUOTED_CHARS = 24;

  /** Byte-order marks, zero-width spaces and DOS's end-of-file mark are as invisible as spaces. */
  private static final Pattern FIELD = Pattern.compile("[^\\s\\h\\uFEFF\\u200B\\x1A]+");

  private static final Pattern INTEGER = Pattern.compile("[+-]?[0-9]+");

  private final Path file;
  private final Reader text;
  private final StringBuilder line = new StringBuilder();
  private List<String> fields = List.of();
  private long lineNumber;
  private boolean afterCarriageReturn;

  private TextInput(Path file, Reader text) {
    this.file = file;
    this.text = text;
  }

  /**
   * Returns what {@code parser} makes of the file, which may be a pipe.
   *
   * @throws UsageException if the file cannot be read, or the parser refuses it
   */
  public static <T> T read(Path file, Function<TextInput, T> parser) {
    return read(file, bytes -> Optional.empty(), parser);
  }

  /** Reads a file that may be in a binary format instead. */
  @FunctionalInterface
  public interface Binary<T> {
    /** Returns nothing, with the stream reset, if the bytes are not in its format. */
    Optional<T> tryRead(BufferedInputStream bytes) throws IOException;
  }

  /** The same, but {@code binary} has the first look. */
  public static <T> T read(Path file, Binary<T> binary, Function<TextInput, T> parser) {
    if (!Files.exists(file)) {
      throw new UsageException(file + ": no such file");
    }
    if (Files.isDirectory(file)) {
      throw new UsageException(file + ": is a directory");
    }
    // Not Files.newInputStream, whose available() seeks and so fails on a pipe.
    try (InputStream raw = new FileInputStream(file.toFile());
        BufferedInputStream bytes = TextDecoding.unpack(raw)) {
      Optional<T> notText = binary.tryRead(bytes);
      if (notText.isPresent()) {
        return notText.get();
      }
      var input = new TextInput(file, TextDecoding.decode(bytes));
      try {
        return parser.apply(input);
      } catch (UncheckedIOException e) {
        throw input.error(describe(Objects.requireNonNull(e.getCause())));
      }
    } catch (IOException e) {
      throw new UsageException(file + ": " + describe(e));
    } catch (OutOfMemoryError e) {
      throw new UsageException(file + ": too large for the heap: raise it, as in JAVA_OPTS=-Xmx8g");
    }
  }

  /** Moves to the next line that has fields, and returns false at the end of the file. */
  public boolean nextLine() {
    while (readLine()) {
      int comment = line.indexOf("#");
      if (comment >= 0) {
        line.setLength(comment);
      }
      fields = FIELD.matcher(line).results().map(MatchResult::group).toList();
      if (!fields.isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Returns the current line's fields, with a space between each two. */
  public String text() {
    return String.join(" ", fields);
  }

  /** Returns the next line as it is written, comments and all, or null at the end of the file. */
  @Nullable String nextRawLine() {
    return readLine() ? line.toString() : null;
  }

  long lineNumber() {
    return lineNumber;
  }

  public int fieldCount() {
    return fields.size();
  }

  /** Returns a field in lower case. */
  public String keyword(int field) {
    return fields.get(field).toLowerCase(Locale.ROOT);
  }

  /** Returns a field as an integer from {@code min} to {@code max}; errors call it {@code name}. */
  public int integer(int field, String name, int min, int max) {
    String digits = fields.get(field);
    if (!INTEGER.matcher(digits).matches()) {
      throw error(name + " must be a whole number, not " + quoted(field));
    }
    var value = new BigInteger(digits);
    if (value.bitLength() >= Integer.SIZE || value.intValue() < min || value.intValue() > max) {
      throw error(name + " must be from " + min + " to " + max + ", not " + quoted(field));
    }
    return value.intValue();
  }

  /** Returns a field fit for a one-line message, even if it came from a binary file. */
  public String quoted(int field) {
    return quote(fields.get(field));
  }

  public static String quote(String text) {
    String shown = text.replaceAll("[\\p{C}\\p{Z}&&[^ ]]", "?");
    if (shown.length() > MAX_QUOTED_CHARS) {
      shown = shown.substring(0, MAX_QUOTED_CHARS) + "...";
    }
    return "'" + shown + "'";
  }

  /** Returns an error at the current line, or at the last one once the file has ended. */
  public UsageException error(String cause) {
    return errorAt(lineNumber, cause);
  }

  public UsageException errorAt(long number, String cause) {
    return new UsageException(file + ":" + Math.max(1, number) + ": " + cause);
  }

  /** Unlike {@code BufferedReader.readLine}, gives up on an endless line before memory does. */
  private boolean readLine() {
    lineNumber++;
    line.setLength(0);
    int next = readChar();
    if (afterCarriageReturn && next == '\n') {
      next = readChar();
    }
    if (next < 0) {
      lineNumber--;
      return false;
    }
    while (next >= 0 && next != '\n' && next != '\r') {
      if (line.length() == MAX_LINE_CHARS) {
        throw error("the line is longer than " + MAX_LINE_CHARS + " characters");
      }
      line.append((char) next);
      next = readChar();
    }
    afterCarriageReturn = next == '\r';
    return true;
  }

  private int readChar() {
    try {
      return text.read();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String describe(Throwable failure) {
    return failure instanceof EOFException
        ? "the compressed data is cut short"
        : "cannot be read: " + failure.getMessage();
  }
}
