package dev.homefree.bench.workload.stamp.vacation;

import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Clients that share out the tasks. A task depends only on the seed and its number. */
final class VacationJob implements Job {
  /** Tasks claimed at once, so that the counter is not a hot spot of its own. */
  private static final int BATCH = 32;

  /** Roughly, drawing one item's random numbers. */
  private static final int DRAW_CYCLES = 20;

  final Agency agency = new Agency();
  private final Vacation.Season season;
  private final Guard guard;
  private final Receipt opening;
  private final AtomicInteger claimed = new AtomicInteger();

  /** Each client adds its sum when it runs out of tasks. */
  private final Queue<Receipt> receipts = new ConcurrentLinkedQueue<>();

  VacationJob(Vacation.Season season, Guard guard) {
    this.season = season;
    this.guard = guard;
    this.opening = agency.populate(season.relations(), new SplittableRandom(season.seed()));
  }

  @Override
  public Worker newWorker(int index) {
    return new Client();
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("tasks", (long) season.tasks());
    result.put("booked", total().booked());
    result.put("cancelled", total().cancelled());
    result.put("units", total().units());
    return result;
  }

  @Override
  public void verify() {
    Audit.verify(agency, season.relations(), total());
  }

  private Receipt total() {
    return receipts.stream().reduce(opening, Receipt::plus);
  }

  private final class Client implements Worker {
    private final int idBound = season.idBound();
    private final Meter meter = guard.meter();
    private Receipt sum = Receipt.NOTHING;
    private int next;
    private int end;

    @Override
    public boolean step() {
      if (next == end) {
        // A simulated clock does not see the counter, and batches would leave many cores idle.
        int batch = meter == Meter.NONE ? BATCH : 1;
        next = claimed.getAndAdd(batch);
        end = next + batch;
      }
      if (next >= season.tasks()) {
        receipts.add(sum);
        sum = Receipt.NOTHING;
        return false;
      }
      sum = sum.plus(perform(Digest.randomFor(season.seed(), ++next)));
      return true;
    }

    private Receipt perform(SplittableRandom random) {
      if (random.nextInt(100) < season.userPercent()) {
        Integer customer = random.nextInt(idBound);
        var items = new Agency.Item[1 + random.nextInt(season.queries())];
        for (int i = 0; i < items.length; i++) {
          items[i] = drawItem(random);
        }
        return guard.call(tx -> agency.reserve(tx, customer, items));
      }
      if (random.nextBoolean()) {
        Integer customer = random.nextInt(idBound);
        return guard.call(tx -> agency.checkOut(tx, customer));
      }
      var changes = new Agency.Change[1 + random.nextInt(season.queries())];
      for (int i = 0; i < changes.length; i++) {
        changes[i] =
            new Agency.Change(drawItem(random), random.nextBoolean(), Stock.randomPrice(random));
      }
      return guard.call(tx -> agency.update(tx, changes));
    }

    private Agency.Item drawItem(SplittableRandom random) {
      meter.charge(DRAW_CYCLES);
      return new Agency.Item(
          Kind.ALL.get(random.nextInt(Kind.ALL.size())), random.nextInt(idBound));
    }
  }
}
