package dev.homefree.bench.input;

import dev.homefree.bench.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file's {@link Line}s, with a look ahead. A {@code #} outside quotes starts a comment, first on
 * a line or after a space.
 */
public final class Lines {
  private static final Pattern INVISIBLE = Pattern.compile("[\\uFEFF\\u200B\\x1A\\h&&[^ \\t]]");
  private static final Pattern COMMENT =
      Pattern.compile(
          "\"[^\"]*+\"|(?<comment>(^|\\s)#(?!N/A|(REF|VALUE|NUM|DIV/0|NULL)!|NAME\\?))");
  private static final Pattern BLANK = Pattern.compile("[\\s,;]*+");

  /** A quoted cell that goes on in the next line. */
  private static final Pattern OPEN_CELL = Pattern.compile("(^|[,;\\t])\"([^\"]|\"\")*+$");

  private final TextInput input;
  private final List<Line> ahead = new ArrayList<>();

  public Lines(TextInput input) {
    this.input = input;
  }

  /** Returns up to so many of the coming lines. */
  public List<Line> peek(int count) {
    for (Line line; ahead.size() < count && (line = read()) != null; ) {
      ahead.add(line);
    }
    return List.copyOf(ahead.subList(0, Math.min(count, ahead.size())));
  }

  public @Nullable Line next() {
    return ahead.isEmpty() ? read() : ahead.remove(0);
  }

  public UsageException error(Line line, String cause) {
    return input.errorAt(line.number(), cause);
  }

  /** For a fault of the file as a whole. */
  public UsageException errorAtEnd(String cause) {
    return input.error(cause);
  }

  private @Nullable Line read() {
    for (String raw; (raw = input.nextRawLine()) != null; ) {
      long number = input.lineNumber();
      String text = withoutComment(INVISIBLE.matcher(raw).replaceAll(" "));
      while (text.chars().filter(each -> each == '"').count() % 2 == 1
          && OPEN_CELL.matcher(text.stripLeading()).find()) {
        String more = input.nextRawLine();
        if (more == null || text.length() > TextInput.MAX_LINE_CHARS) {
          throw input.errorAt(number, "a quote is never closed");
        }
        text += " " + more;
      }
      if (!BLANK.matcher(text).matches()) {
        return new Line(number, text);
      }
    }
    return null;
  }

  private static String withoutComment(String text) {
    Matcher matcher = COMMENT.matcher(text);
    while (text.contains("#") && matcher.find()) {
      if (matcher.group("comment") != null) {
        return text.substring(0, matcher.start());
      }
    }
    return text;
  }
}
