package dev.homefree.internal.machine.cache;

import dev.homefree.internal.base.memory.Padding;
import dev.homefree.internal.base.memory.WriteBuffer;
import dev.homefree.internal.base.section.Backoff;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * The coherence messages for one core: a ring that any thread posts to and the core's holder reads.
 *
 * <pre>
 *   word:  63 ... 23: messages posted   22: the latest has a note   21 ... 1: that message   0: shut
 * </pre>
 *
 * <p>A reader that is one message behind, as it usually is, so takes one real cache miss and not
 * two. Counts are only subtracted; a core would have to idle through exactly 2<sup>41</sup>
 * messages to miss them, and an idle core is sent at most one per line.
 *
 * <p>A poster shuts the inbox while it adds a message. The core shuts it while it writes back, with
 * a CAS that succeeds only if there is no unread mail; that CAS is the commit point. A
 * general-purpose queue could not make those two one step. Posters never wait for room: they
 * overwrite, and the reader sees that it fell behind.
 */
final class Inbox {
  static final int CAPACITY = 1024;

  /** What {@link #take} returns when messages were lost. */
  static final int OVERFLOWED = -1;

  private static final long SHUT = 1;
  private static final int COUNT_SHIFT = Directory.LINE_BITS + 3;
  private static final long ONE_MESSAGE = 1L << COUNT_SHIFT;
  private static final long COUNT = -ONE_MESSAGE;
  private static final int WRITE = 1 << Directory.LINE_BITS;

  private static final int NOTED = WRITE << 1;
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

  /** Meaningful only beside a message that is NOTED. */
  private final @Nullable Note[] notes = new Note[CAPACITY];

  static int read(int line) {
    return line;
  }

  static int write(int line) {
    return line | WRITE;
  }

  static int lineOf(int message) {
    return message & (WRITE - 1);
  }

  static boolean isWrite(int message) {
    return (message & WRITE) != 0;
  }

  static boolean isNoted(int message) {
    return (message & NOTED) != 0;
  }

  void post(int request, @Nullable Note note) {
    int message = note == null ? request : request | NOTED;
    long posted = shut();
    try {
      // Keeps the overwriting of a slot after the shut word, for the check in take().
      VarHandle.storeStoreFence();
      int slot = slotOf(posted);
      messages[slot] = message;
      if (note != null) {
        notes[slot] = note;
      }
      WORD.setRelease(words, POSTED, (posted & COUNT) + ONE_MESSAGE + ((long) message << 1));
    } catch (StackOverflowError overflow) {
      // Any call could fail again. There is no message to release, so a plain store will do.
      words[POSTED] = posted;
      throw overflow;
    }
  }

  /** Returns whether anything was posted, or is being, that may bear on a load just made. */
  boolean hasMail() {
    // Keeps the data load before the read of the word (stress: ConsistentView).
    VarHandle.acquireFence();
    return (long) WORD.getOpaque(words, POSTED) != words[READ];
  }

  /**
   * Returns the next message or {@link #OVERFLOWED}, having waited out a poster. Needs mail. A note
   * is left with the {@code reader}.
   */
  int take(Core reader) {
    long read = words[READ];
    long posted = (long) WORD.getAcquire(words, POSTED);
    if (posted == (read | SHUT)) {
      IdleStrategy backoff = Backoff.start();
      do {
        backoff.idle();
        posted = (long) WORD.getAcquire(words, POSTED);
      } while (posted == (read | SHUT));
    }
    if (unread(posted, read) == 1 && (posted >>> 1 & NOTED) == 0) {
      words[READ] = posted & ~SHUT;
      return (int) (posted & ~COUNT) >>> 1;
    }
    int message = messages[slotOf(read)];
    if ((message & NOTED) != 0) {
      reader.lastNote = notes[slotOf(read)];
    }
    // Keeps the read of the slot before the check that it has not been reused.
    VarHandle.acquireFence();
    long latest = (long) WORD.getAcquire(words, POSTED);
    // None unread means that a poster ran out of stack before it could add its message.
    if (unread(posted, read) == 0 || unread(latest, read) >= CAPACITY) {
      words[READ] = latest & ~SHUT;
      return OVERFLOWED;
    }
    words[READ] = unread(posted, read) == 1 ? posted & ~SHUT : read + ONE_MESSAGE;
    return message;
  }

  private static long unread(long posted, long read) {
    return ((posted & COUNT) - (read & COUNT)) >>> COUNT_SHIFT;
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
    long posted = tryShut();
    if (posted == SHUT) {
      for (IdleStrategy backoff = Backoff.start(); posted == SHUT; posted = tryShut()) {
        backoff.idle();
      }
    }
    return posted;
  }

  /** Returns the word as it was, or {@link #SHUT}. */
  private long tryShut() {
    long posted = (long) WORD.getOpaque(words, POSTED);
    return (posted & SHUT) == 0 && WORD.compareAndSet(words, POSTED, posted, posted | SHUT)
        ? posted
        : SHUT;
  }

  private static int slotOf(long word) {
    return (int) (word >>> COUNT_SHIFT) & (CAPACITY - 1);
  }
}
