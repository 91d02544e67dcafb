package dev.homefree.internal.machine;

import dev.homefree.internal.memory.Padding;
import dev.homefree.internal.memory.WriteBuffer;
import dev.homefree.internal.section.Backoff;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The coherence messages for one core: a ring that any thread posts to and the core's holder reads.
 *
 * <p>One word holds the count of messages posted and a bit that shuts the inbox. A poster shuts it
 * while it adds a message. The core shuts it while it writes back, with a CAS that succeeds only if
 * there is no unread mail; that CAS is the commit point. A general-purpose queue could not make
 * those two one step. Posters never wait for room: they overwrite, and the reader sees that it fell
 * behind.
 */
final class Inbox {
  static final int CAPACITY = 1024;

  /** What {@link #take} returns when messages were lost. */
  static final int OVERFLOWED = -1;

  private static final long SHUT = 1;
  private static final long ONE_MESSAGE = 2;
  private static final int WRITE = 1 << Directory.LINE_BITS;

  private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);
  private static final int POSTED = Padding.LONGS;
  private static final int READ = 2 * Padding.LONGS;

  /**
   * Two padded words. POSTED: reopening it releases a poster's message, or the core's write-back,
   * to whoever reads or shuts it next. READ: the value POSTED has when no mail is unread; the
   * holder's.
   */
  private final long[] words = new long[3 * Padding.LONGS];

  private final int[] messages = new int[CAPACITY];

  /** What each requestor was touching; null unless the machine traces conflicts. */
  private final @Nullable Touch @Nullable [] touches;

  Inbox(boolean tracing) {
    touches = tracing ? new Touch[CAPACITY] : null;
  }

  static int read(int line) {
    return line;
  }

  static int write(int line) {
    return line | WRITE;
  }

  static int lineOf(int message) {
    return message & ~WRITE;
  }

  static boolean isWrite(int message) {
    return (message & WRITE) != 0;
  }

  void post(int message, @Nullable Touch touch) {
    long posted = shut();
    try {
      // Keeps the overwriting of a slot after the shut word, for the check in take().
      VarHandle.storeStoreFence();
      int slot = slotOf(posted);
      messages[slot] = message;
      if (touches != null) {
        touches[slot] = touch;
      }
      posted += ONE_MESSAGE;
    } finally {
      WORD.setRelease(words, POSTED, posted);
    }
  }

  /** Returns whether anything was posted, or is being, that may bear on a load just made. */
  boolean hasMail() {
    // Keeps the data load before the read of the word (stress: ConsistentView).
    VarHandle.acquireFence();
    return (long) WORD.getOpaque(words, POSTED) != words[READ];
  }

  /** Returns the next message or {@link #OVERFLOWED}, having waited out a poster. Needs mail. */
  int take() {
    long read = words[READ];
    for (int round = 0; (long) WORD.getAcquire(words, POSTED) == (read | SHUT); round++) {
      Backoff.pause(round);
    }
    int message = messages[slotOf(read)];
    // Keeps the read of the slot before the check that it has not been reused.
    VarHandle.acquireFence();
    long posted = (long) WORD.getAcquire(words, POSTED);
    // Less than one message means that a poster ran out of stack before it could add its own.
    if (posted - read > CAPACITY * ONE_MESSAGE || posted - read < ONE_MESSAGE) {
      words[READ] = posted & ~SHUT;
      return OVERFLOWED;
    }
    words[READ] = read + ONE_MESSAGE;
    return message;
  }

  /** Returns what the sender of the message last taken was touching, if that was traced. */
  @Nullable Touch lastTouch() {
    return touches == null ? null : touches[slotOf(words[READ] - ONE_MESSAGE)];
  }

  /** Writes back, unless there is unread mail. No requestor gets past this core meanwhile. */
  boolean commitIfEmpty(WriteBuffer writes) {
    long read = words[READ];
    if (!WORD.compareAndSet(words, POSTED, read, read | SHUT)) {
      return false;
    }
    try {
      // Keeps the stores after this core's invalidations, which it posted earlier.
      VarHandle.storeStoreFence();
      writes.writeBack();
    } finally {
      WORD.setRelease(words, POSTED, read);
    }
    return true;
  }

  private long shut() {
    for (int round = 0; ; round++) {
      long posted = (long) WORD.getOpaque(words, POSTED);
      if ((posted & SHUT) == 0 && WORD.compareAndSet(words, POSTED, posted, posted | SHUT)) {
        return posted;
      }
      Backoff.pause(round);
    }
  }

  private static int slotOf(long count) {
    return (int) (count / ONE_MESSAGE) & (CAPACITY - 1);
  }
}
