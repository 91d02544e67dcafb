package dev.homefree.bench.workload.loops.orders;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.homefree.Epoch;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.bench.VerificationException;
import dev.homefree.collection.TxTreeMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Order entry on tracked maps, in eight steps. The first six depend on another line only if it has
 * the same item. The last two nearly always do: neighbours insert at the same edge of one tree, and
 * add to the same order's total.
 */
final class TrackedTables implements Tables {
  private final int items;
  private final Rules rules;
  private final RowPool pool;
  private final TxTreeMap<Integer, Long> prices = new TxTreeMap<>();
  private final TxTreeMap<Integer, Long> discounts = new TxTreeMap<>();
  private final TxTreeMap<Integer, Long> stock = new TxTreeMap<>();
  private final TxTreeMap<Integer, TxLongArray> lines = new TxTreeMap<>();
  private final TxTreeMap<Integer, Long> totals = new TxTreeMap<>();

  private final List<BiFunction<Epoch, Line, Line>> steps =
      List.of(
          this::allocateRow,
          this::lookUpItem,
          this::lookUpCustomer,
          this::lookUpStock,
          this::updateStock,
          this::fillRow,
          this::insertLine,
          this::addToTotal);

  /** What one step hands to the next. A rewind resumes from one of these, so it is immutable. */
  private record Line(
      Request request, @Nullable TxLongArray row, long price, long discount, long held, long code) {
    TxLongArray allocated() {
      return requireNonNull(row);
    }

    long amount() {
      return Rules.amount(price, request.quantity(), discount);
    }

    Line withCode(long value) {
      return new Line(request, row, price, discount, held, value);
    }
  }

  TrackedTables(int items, Rules rules, Allocation allocation) {
    this.items = items;
    this.rules = rules;
    pool = new RowPool(allocation);
    for (int item = 0; item < items; item++) {
      prices.put(Tx.plain(), item, Rules.price(item));
    }
    for (int customer = 0; customer < Request.CUSTOMERS; customer++) {
      discounts.put(Tx.plain(), customer, Rules.discount(customer));
    }
    reset();
  }

  @Override
  public void reset() {
    for (int item = 0; item < items; item++) {
      stock.put(Tx.plain(), item, Rules.openingStock(item));
    }
    lines.clear(Tx.plain());
    totals.clear(Tx.plain());
    pool.reset();
  }

  int enter(SpeculativeLoop loop, List<Request> requests) {
    return loop.forRangeInSteps(
        0, requests.size(), index -> new Line(requests.get(index), null, 0, 0, 0, 1), steps);
  }

  private Line allocateRow(Epoch epoch, Line line) {
    TxLongArray row = pool.allocate(epoch);
    long code = rules.audit(0, line.code, line.request.number());
    return new Line(line.request, row, 0, 0, 0, code);
  }

  private Line lookUpItem(Epoch epoch, Line line) {
    long price = requireNonNull(prices.get(epoch, line.request.item()));
    return new Line(line.request, line.row, price, 0, 0, rules.audit(1, line.code, price));
  }

  private Line lookUpCustomer(Epoch epoch, Line line) {
    long discount = requireNonNull(discounts.get(epoch, line.request.customer()));
    long code = rules.audit(2, line.code, discount);
    return new Line(line.request, line.row, line.price, discount, 0, code);
  }

  private Line lookUpStock(Epoch epoch, Line line) {
    long held = requireNonNull(stock.get(epoch, line.request.item()));
    long code = rules.audit(3, line.code, held);
    return new Line(line.request, line.row, line.price, line.discount, held, code);
  }

  private Line updateStock(Epoch epoch, Line line) {
    long left = Rules.stockAfter(line.held, line.request.quantity());
    stock.put(epoch, line.request.item(), left);
    return line.withCode(rules.audit(4, line.code, left));
  }

  private Line fillRow(Epoch epoch, Line line) {
    line.allocated().set(epoch, ITEM, line.request.item());
    line.allocated().set(epoch, AMOUNT, line.amount());
    return line.withCode(rules.audit(5, line.code, line.amount()));
  }

  private Line insertLine(Epoch epoch, Line line) {
    lines.put(epoch, line.request.number(), line.allocated());
    return line.withCode(rules.audit(6, line.code, line.request.order()));
  }

  private Line addToTotal(Epoch epoch, Line line) {
    long total = requireNonNullElse(totals.get(epoch, line.request.order()), 0L) + line.amount();
    totals.put(epoch, line.request.order(), total);
    line.allocated().set(epoch, AUDIT, rules.audit(7, line.code, total));
    return line;
  }

  /** Checks that every allocation by a discarded attempt was undone, and no other. */
  void checkRows() {
    int entered = lines.size(Tx.plain());
    if (pool.inUse() != entered) {
      throw new VerificationException(pool.inUse() + " rows are in use for " + entered + " lines");
    }
  }

  @Override
  public Map<String, long[]> dump() {
    LongStream.Builder rows = LongStream.builder();
    lines.forEach(
        Tx.plain(),
        (number, row) -> {
          rows.add(number);
          for (int column = 0; column < COLUMNS; column++) {
            rows.add(row.get(Tx.plain(), column));
          }
        });
    return Map.of("stock", dump(stock), "lines", rows.build().toArray(), "totals", dump(totals));
  }

  private static long[] dump(TxTreeMap<Integer, Long> table) {
    LongStream.Builder words = LongStream.builder();
    table.forEach(Tx.plain(), (key, value) -> words.add(key).add(value));
    return words.build().toArray();
  }
}
