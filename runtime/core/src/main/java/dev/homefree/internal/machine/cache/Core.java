package dev.homefree.internal.machine.cache;

import dev.homefree.internal.base.memory.Padding;
import dev.homefree.internal.base.memory.VarHandles;
import dev.homefree.internal.base.signature.BloomSignature;
import dev.homefree.internal.base.signature.ExactSignature;
import dev.homefree.internal.base.signature.Signature;
import dev.homefree.machine.Profile;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A cache with its inbox, and the transaction's lines that no longer fit in it. One thread at a
 * time leases a core, and all but the inbox and the lease is confined to that thread.
 */
final class Core extends Padding {
  private static final VarHandle LEASED =
      VarHandles.field(MethodHandles.lookup(), "leased", boolean.class);

  final int id;
  final Cache cache;
  final Inbox inbox;
  final Chance spuriousAborts;
  final Shortlist shortlist;

  private final Chance evictionAborts;
  private final boolean unbounded;
  private final Signature evictedReads;
  private final Signature evictedWrites = new ExactSignature();

  /** What came with the last message that had a note. */
  @Nullable Note lastNote;

  /** Taking it acquires, and giving it back releases, the rest of the core's state. */
  @SuppressWarnings("unused")
  private volatile boolean leased;

  Core(int id, Profile profile, long seed, boolean freeRunning) {
    this.id = id;
    this.cache = new Cache(profile.sets(), profile.ways());
    this.inbox = new Inbox();

    this.unbounded = profile.unbounded();
    this.evictedReads =
        unbounded ? new ExactSignature() : new BloomSignature(profile.signatureBits());
    SplittableRandom random = new SplittableRandom(seed * Board.MAX_CORES + id);
    this.spuriousAborts = new Chance(profile.spuriousAbortRate(), random.split());
    this.evictionAborts = new Chance(profile.evictionAbortRate(), random.split());
    this.shortlist =
        new Shortlist(
            profile.sets(), profile.ways(), freeRunning ? Board.LINES : 0, inbox, spuriousAborts);
  }

  /** Returns the note of the message just taken, if it had one. */
  @Nullable Note noteOf(int message) {
    return Inbox.isNoted(message) ? lastNote : null;
  }

  boolean tryLease() {
    return !leased && LEASED.compareAndSet(this, false, true);
  }

  void giveBack() {
    LEASED.setRelease(this, false);
  }

  /**
   * Returns the next message or, having emptied the cache, {@link Inbox#OVERFLOWED}. Needs mail.
   */
  int takeMail() {
    int message = inbox.take(this);
    if (message == Inbox.OVERFLOWED) {
      flush();
    } else if (Inbox.isWrite(message)) {
      shortlist.lose(Inbox.lineOf(message));
    }
    return message;
  }

  void flush() {
    cache.flush();
    shortlist.loseAll();
  }

  /**
   * Gives the shortlisted lines their speculative bits. They fit, so nothing speculative is
   * evicted.
   */
  void cacheShortlist() {
    shortlist.forEach(
        line -> {
          int way = cache.find(line);
          if (way == Cache.ABSENT) {
            way = cache.victimFor(line);
            cache.fill(way, line);
          }
          cache.markRead(way);
          if (shortlist.hasWritten(line)) {
            cache.setExclusive(way, true);
            cache.markWritten(way);
          }
        });
    shortlist.clear();
  }

  /** Finds a way for the line, or returns {@link Cache#ABSENT} if that aborts the transaction. */
  int makeRoom(int line, boolean inTransaction) {
    int way = cache.victimFor(line);
    if (!inTransaction || !cache.isSpeculative(way)) {
      return way;
    }
    if (cache.isWritten(way)) {
      if (!unbounded) {
        return Cache.ABSENT;
      }
      evictedWrites.add(cache.lineAt(way));
    } else if (evictionAborts.strikes()) {
      return Cache.ABSENT;
    }
    evictedReads.add(cache.lineAt(way));
    return way;
  }

  boolean hasWritten(int line) {
    int way = cache.find(line);
    return (way != Cache.ABSENT && cache.isWritten(way))
        || shortlist.hasWritten(line)
        || (!evictedWrites.isEmpty() && evictedWrites.mayContain(line));
  }

  /** Returns whether the message conflicts with the running transaction. */
  boolean conflictsWith(int message) {
    int line = Inbox.lineOf(message);
    if (!Inbox.isWrite(message)) {
      return hasWritten(line);
    }
    int way = cache.find(line);
    return (way != Cache.ABSENT && cache.isSpeculative(way))
        || shortlist.contains(line)
        || evictedReads.mayContain(line);
  }

  /** Gives up the line to a writer, or shares it with a reader. */
  void obey(int message) {
    int way = cache.find(Inbox.lineOf(message));
    if (way == Cache.ABSENT) {
      return;
    }
    if (Inbox.isWrite(message)) {
      cache.invalidate(way);
    } else {
      cache.setExclusive(way, false);
    }
  }

  void endTransaction(boolean committed) {
    cache.endTransaction(committed);
    shortlist.clear();
    evictedReads.clear();
    evictedWrites.clear();
  }
}
