package dev.homefree.bench.input;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;

/** Tells compression and encoding from a file's first bytes, whatever its name. */
final class TextDecoding {
  private static final int PEEKED_BYTES = 4;

  private TextDecoding() {}

  /**
   * Bytes that do not decode become U+FFFD, so a comment in a legacy code page does no harm. A
   * byte-order mark stays in the text.
   */
  static Reader decode(BufferedInputStream bytes) throws IOException {
    return new BufferedReader(new InputStreamReader(bytes, charsetOf(peekHex(bytes))));
  }

  static BufferedInputStream unpack(InputStream raw) throws IOException {
    var bytes = new BufferedInputStream(raw);
    return peekHex(bytes).startsWith("1f8b08")
        ? new BufferedInputStream(new GZIPInputStream(bytes))
        : bytes;
  }

  /** Without a mark, wide encodings show by the zero bytes of their first character. */
  private static Charset charsetOf(String head) {
    if (head.matches("(fffe|..00)0000")) {
      return Charset.forName("UTF-32LE");
    }
    if (head.matches("0000(feff|00..)")) {
      return Charset.forName("UTF-32BE");
    }
    if (head.matches("(fffe|..00).*")) {
      return StandardCharsets.UTF_16LE;
    }
    if (head.matches("(feff|00..).*")) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
  }

  private static String peekHex(BufferedInputStream bytes) throws IOException {
    bytes.mark(PEEKED_BYTES);
    byte[] head = bytes.readNBytes(PEEKED_BYTES);
    bytes.reset();
    return HexFormat.of().formatHex(head);
  }
}
