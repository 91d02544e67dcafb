package dev.homefree.bench.workload.stamp.genome;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.collection.TxHashMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Drops duplicate segments, indexes the rest by every prefix, and then joins ends to starts, in one
 * phase for each length of overlap from the longest down.
 *
 * <p>Only {@link #nextPhase} writes the plain fields; the barriers around it order them.
 */
final class GenomeJob implements Job {
  /** Segments that one section adds to the set, as in STAMP. */
  private static final int SEGMENTS_PER_SECTION = 12;

  /** Roughly, hashing and comparing one letter. */
  private static final int LETTER_CYCLES = 3;

  private enum Phase {
    DEDUPLICATE,
    INDEX,
    MATCH
  }

  /** The pieces that have one prefix. */
  private record Candidates(Piece piece, @Nullable Candidates rest) {}

  private final Sample sample;
  private final Guard guard;
  private final Meter meter;
  private final TxHashMap<Strand, Strand> distinct;

  /** A table for each length of prefix, from 1. */
  private final List<TxHashMap<Strand, Candidates>> byPrefix;

  private final AtomicInteger claimed = new AtomicInteger();
  private final List<Piece> pieces = new ArrayList<>();
  private List<Piece> looseEnds = List.of();
  private Phase phase = Phase.DEDUPLICATE;
  private int overlap;
  private String sequence = "";

  GenomeJob(Sample sample, Guard guard) {
    this.sample = sample;
    this.guard = guard;
    this.meter = guard.meter();
    int capacity = Math.min(sample.geneLength(), sample.segments());
    this.distinct = new TxHashMap<>(capacity);
    this.byPrefix =
        Stream.generate(() -> new TxHashMap<Strand, Candidates>(capacity))
            .limit(sample.segmentLength() - 1)
            .toList();
    this.overlap = sample.segmentLength();
  }

  @Override
  public Worker newWorker(int index) {
    return switch (phase) {
      case DEDUPLICATE -> this::deduplicate;
      case INDEX -> new Indexer();
      case MATCH -> new Matcher();
    };
  }

  @Override
  public boolean nextPhase() {
    claimed.set(0);
    if (phase == Phase.DEDUPLICATE) {
      distinct.forEach(Tx.plain(), (segment, same) -> pieces.add(new Piece(segment)));
      looseEnds = pieces;
      phase = Phase.INDEX;
      return true;
    }
    phase = Phase.MATCH;
    looseEnds = looseEnds.stream().filter(piece -> piece.next == null).toList();
    overlap--;
    if (overlap == 0) {
      sequence = spell();
    }
    return overlap > 0;
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("segments", (long) sample.segments());
    result.put("uniqueSegments", (long) pieces.size());
    result.put("sequenceLength", (long) sequence.length());
    return result;
  }

  @Override
  public void verify() {
    sample.verify(sequence);
  }

  private boolean deduplicate() {
    int from = claimed.getAndAdd(SEGMENTS_PER_SECTION);
    if (from >= sample.segments()) {
      return false;
    }
    int to = Math.min(from + SEGMENTS_PER_SECTION, sample.segments());
    return guard.call(
        tx -> {
          for (int i = from; i < to; i++) {
            meter.charge((long) LETTER_CYCLES * sample.segmentLength());
            Strand segment = sample.segment(i);
            distinct.putIfAbsent(tx, segment, segment);
          }
          return true;
        });
  }

  private String spell() {
    var text = new StringBuilder();
    for (Piece end : looseEnds) {
      for (Piece piece = end.farEnd; piece != null; piece = piece.next) {
        text.append(piece.segment.toString(), piece.overlap, sample.segmentLength());
      }
    }
    return text.toString();
  }

  /** Enters one prefix of one piece in each section. */
  private final class Indexer implements Worker {
    private int current;
    private int length;

    @Override
    public boolean step() {
      if (length == 0) {
        current = claimed.getAndIncrement();
        length = byPrefix.size();
      }
      if (current >= pieces.size()) {
        return false;
      }
      Piece piece = pieces.get(current);
      meter.charge((long) LETTER_CYCLES * length);
      Strand prefix = piece.segment.prefix(length);
      length--;
      TxHashMap<Strand, Candidates> table = byPrefix.get(length);
      return guard.call(
          tx -> {
            table.put(tx, prefix, new Candidates(piece, table.get(tx, prefix)));
            return true;
          });
    }
  }

  /** Tries one candidate for one loose end in each section. */
  private final class Matcher implements Worker {
    private int current;
    private @Nullable Candidates untried;

    @Override
    public boolean step() {
      while (untried == null) {
        current = claimed.getAndIncrement();
        if (current >= looseEnds.size()) {
          return false;
        }
        meter.charge((long) LETTER_CYCLES * overlap);
        // The tables no longer change, so reading them needs no section.
        untried =
            byPrefix
                .get(overlap - 1)
                .get(Tx.plain(), looseEnds.get(current).segment.suffix(overlap));
      }
      Piece end = looseEnds.get(current);
      Candidates tried = untried;
      boolean joined = guard.call(tx -> end.tryAppend(tx, tried.piece(), overlap));
      untried = joined ? null : tried.rest();
      return true;
    }
  }
}
