package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.signature.BloomSignature;
import java.util.Arrays;

/**
 * The locations that a buffering attempt has read. A load only appends to a log. The signature is
 * built from the log when a commit has to be checked, and the log confirms its hits; an attempt
 * that outgrows the log has the signature alone.
 */
final class ReadSet {
  private static final int INITIAL_LOG = 128;
  private static final int MAX_LOG = 8192;
  private static final int SIGNATURE_BITS = 1 << 16;

  /** Up to this many reads, searching the log is cheaper than building the signature. */
  private static final int SEARCH_LIMIT = 64;

  private final BloomSignature signature = new BloomSignature(SIGNATURE_BITS);
  private int[] log = new int[INITIAL_LOG];
  private int logged;
  private int summarized;
  private boolean overflowed;

  void add(int key) {
    if (logged == log.length) {
      makeRoom();
    }
    log[logged++] = key;
  }

  boolean mayContain(int key) {
    if (!overflowed && logged <= SEARCH_LIMIT) {
      return isLogged(key);
    }
    summarize();
    return signature.mayContain(key) && (overflowed || isLogged(key));
  }

  void clear() {
    signature.clear();
    logged = 0;
    summarized = 0;
    overflowed = false;
  }

  private boolean isLogged(int key) {
    for (int i = 0; i < logged; i++) {
      if (log[i] == key) {
        return true;
      }
    }
    return false;
  }

  private void summarize() {
    for (; summarized < logged; summarized++) {
      signature.add(log[summarized]);
    }
  }

  private void makeRoom() {
    if (log.length < MAX_LOG) {
      log = Arrays.copyOf(log, 2 * log.length);
      return;
    }
    summarize();
    overflowed = true;
    logged = 0;
    summarized = 0;
  }
}
