package dev.homefree.bench.workload.loops.orders;

import static java.util.Objects.requireNonNull;

import dev.homefree.SpeculativeLoop;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.loops.generated.LoopShape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Enters a batch of orders, one line to an iteration. */
public final class OrdersJob implements LoopJob {
  private final List<Request> requests;
  private final PlainTables plain;
  private final TrackedTables tracked;

  /** The form that ran last, and so holds the answer. */
  private Tables current;

  public OrdersJob(LoopShape shape, Work work, Allocation allocation) {
    var rules = new Rules(work);
    requests = Request.generate(shape);
    plain = new PlainTables(shape.size(), rules);
    tracked = new TrackedTables(shape.size(), rules, allocation);
    current = plain;
  }

  @Override
  public void reset() {
    plain.reset();
    tracked.reset();
  }

  @Override
  public long runPlain(int limit) {
    current = plain;
    List<Request> batch = first(limit);
    batch.forEach(plain::enter);
    return batch.size();
  }

  @Override
  public long runOn(SpeculativeLoop loop, int limit) {
    current = tracked;
    return tracked.enter(loop, first(limit));
  }

  private List<Request> first(int limit) {
    return requests.subList(0, Math.min(limit, requests.size()));
  }

  @Override
  public Map<String, long[]> memory() {
    return current.dump();
  }

  @Override
  public Map<String, Object> result() {
    Map<String, long[]> tables = memory();
    var result = new LinkedHashMap<String, Object>();
    result.put("orders", requireNonNull(tables.get("totals")).length / 2);
    result.put("checksum", Digest.checksum(requireNonNull(tables.get("lines"))));
    return result;
  }

  @Override
  public void checkInvariants() {
    tracked.checkRows();
  }

  /** These tables grow, and the comparison word by word needs equal lengths. */
  @Override
  public void verifyAgainst(LoopJob reference) {
    Map<String, long[]> expected = reference.memory();
    memory()
        .forEach(
            (name, words) -> {
              int length = requireNonNull(expected.get(name)).length;
              if (words.length != length) {
                throw new VerificationException(
                    "%s has %s words, but the sequential loop leaves %s",
                    name, words.length, length);
              }
            });
    LoopJob.super.verifyAgainst(reference);
  }
}
