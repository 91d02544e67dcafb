package dev.homefree.internal.machine.cache;

import dev.homefree.internal.base.memory.Padding;
import java.util.Arrays;

/**
 * The tags of a set-associative L1 with LRU replacement. The data stays in the Java heap.
 *
 * <pre>
 *   stamp:  62: written   61 ... 6: time of last use   5 ... 0: place in its set
 * </pre>
 *
 * <p>A line's speculative read bit is "used since the transaction began", so one store per access
 * keeps both that and the LRU order, and clearing every bit is one assignment. The smallest stamp
 * of a set names its victim: a free way, else the oldest, and a written one last. At an access a
 * nanosecond the time would last two years; {@link #beginTransaction} restarts it well before.
 */
public final class Cache extends Padding {
  public static final int MAX_WAYS = 64;

  static final int ABSENT = -1;

  private static final long WRITTEN = 1L << 62;
  private static final long PLACE = MAX_WAYS - 1;
  private static final long TICK = MAX_WAYS;
  private static final long LATE = 1L << 61;

  /** Hash buckets per line of capacity. They find a tag without searching its set. */
  private static final int BUCKETS_PER_WAY = 8;

  private final int sets;
  private final int ways;
  private final int[] tags;
  private final long[] stamps;
  private final boolean[] exclusive;
  private final int[] firstInBucket;
  private final int[] nextInBucket;

  private final int[] writtenWays;
  private int usableWays;
  private int writtenCount;

  private long now;
  private long began;

  Cache(int sets, int ways) {
    this.sets = sets;
    this.ways = ways;
    this.usableWays = ways;
    int capacity = sets * ways;
    tags = new int[capacity];
    stamps = new long[capacity];
    exclusive = new boolean[capacity];
    nextInBucket = new int[capacity];
    firstInBucket = new int[Integer.highestOneBit(capacity * BUCKETS_PER_WAY)];
    writtenWays = new int[capacity];
    flush();
  }

  /** Leaves the rest of each set to a hyperthread. */
  void useWays(int count) {
    if (usableWays != count) {
      usableWays = count;
      flush();
    }
  }

  /** Returns the way that holds the line, or {@link #ABSENT}. */
  int find(int line) {
    int way = firstInBucket[bucketOf(line)];
    while (way != ABSENT && tags[way] != line) {
      way = nextInBucket[way];
    }
    return way;
  }

  /** Returns the way that a new line of this set would take. */
  int victimFor(int line) {
    int first = (line & (sets - 1)) * ways;
    long least = Long.MAX_VALUE;
    for (int way = first; way < first + usableWays; way++) {
      // A minimum without a branch, which would be mispredicted on most misses.
      long difference = stamps[way] - least;
      least += difference & (difference >> 63);
    }
    return first + (int) (least & PLACE);
  }

  /** Puts the line in the way, shared, and with its speculative bits clear. */
  void fill(int way, int line) {
    invalidate(way);
    int bucket = bucketOf(line);
    tags[way] = line;
    nextInBucket[way] = firstInBucket[bucket];
    firstInBucket[bucket] = way;
    stamps[way] |= began;
  }

  void invalidate(int way) {
    int line = tags[way];
    if (line == ABSENT) {
      return;
    }
    int bucket = bucketOf(line);
    int before = firstInBucket[bucket];
    if (before == way) {
      firstInBucket[bucket] = nextInBucket[way];
    } else {
      while (nextInBucket[before] != way) {
        before = nextInBucket[before];
      }
      nextInBucket[before] = nextInBucket[way];
    }
    tags[way] = ABSENT;
    stamps[way] &= PLACE;
    exclusive[way] = false;
  }

  void flush() {
    Arrays.fill(tags, ABSENT);
    Arrays.fill(firstInBucket, ABSENT);
    Arrays.fill(exclusive, false);
    Arrays.setAll(stamps, way -> way % ways);
    writtenCount = 0;
    now = TICK;
    began = TICK;
  }

  int lineAt(int way) {
    return tags[way];
  }

  boolean isExclusive(int way) {
    return exclusive[way];
  }

  void setExclusive(int way, boolean value) {
    exclusive[way] = value;
  }

  void beginTransaction() {
    if (now >= LATE) {
      flush();
    }
    began = now;
  }

  void markRead(int way) {
    now += TICK;
    stamps[way] = (stamps[way] & (WRITTEN | PLACE)) | now;
  }

  void clearRead(int way) {
    stamps[way] = (stamps[way] & (WRITTEN | PLACE)) | began;
  }

  void markWritten(int way) {
    if (!isWritten(way) && writtenCount < writtenWays.length) {
      writtenWays[writtenCount++] = way;
    }
    markRead(way);
    stamps[way] |= WRITTEN;
  }

  /** Returns whether the running transaction has read or written the way's line. */
  boolean isSpeculative(int way) {
    return stamps[way] >= began + TICK;
  }

  boolean isWritten(int way) {
    return stamps[way] >= WRITTEN;
  }

  /** Clears the written bits. An abort loses those lines; a commit keeps them. */
  void endTransaction(boolean committed) {
    // The list can fill only where written lines may be evicted, and is then incomplete.
    boolean listed = writtenCount < writtenWays.length;
    for (int i = 0; i < writtenCount; i++) {
      int way = listed ? writtenWays[i] : i;
      if (!committed && isWritten(way)) {
        invalidate(way);
      }
      stamps[way] &= ~WRITTEN;
    }
    writtenCount = 0;
  }

  private int bucketOf(int line) {
    return line & (firstInBucket.length - 1);
  }
}
