package dev.homefree.agent.report;

import dev.homefree.agent.weave.Place;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** All that is known of one contended lock. It does not refer to the lock, or to any class. */
final class LockAccount {
  private static final int MOST_PLACES = 32;

  /** The class of the monitor's object, or of the synchronizer. */
  final String type;

  final AtomicLong waitedNanos = new AtomicLong();

  /** By the frame that was taking the lock, how long threads were seen waiting there. */
  final Map<Wait, AtomicLong> waits = new ConcurrentHashMap<>();

  // The rest are volatile only so that a report sees them.
  volatile SectionAccount[] sections = new SectionAccount[0];
  volatile @Nullable Place nominatedAt;
  volatile @Nullable String refusal;
  volatile boolean wasHot;
  volatile boolean futile;

  /**
   * Where a thread was waiting.
   *
   * @param caller the nearest frame outside the JDK, if there is one
   * @param exclusive false for a read lock
   */
  record Wait(
      String frame, String className, boolean inJdk, @Nullable String caller, boolean exclusive) {}

  LockAccount(String type) {
    this.type = type;
  }

  @SuppressWarnings(
      "ReferenceEquality") // A site has one place, and this runs on the program's threads.
  SectionAccount section(Place place) {
    for (SectionAccount section : sections) {
      if (section.place == place) {
        return section;
      }
    }
    // Threads that race lose a sample.
    SectionAccount added = new SectionAccount(place);
    SectionAccount[] known = sections;
    if (known.length < 8 * MOST_PLACES) {
      SectionAccount[] more = Arrays.copyOf(known, known.length + 1);
      more[known.length] = added;
      sections = more;
    }
    return added;
  }

  void waited(Wait where, long nanos) {
    waitedNanos.addAndGet(nanos);
    if (waits.size() < MOST_PLACES || waits.containsKey(where)) {
      waits.computeIfAbsent(where, unused -> new AtomicLong()).addAndGet(nanos);
    }
  }
}
