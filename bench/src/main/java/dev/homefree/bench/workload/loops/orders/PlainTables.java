package dev.homefree.bench.workload.loops.orders;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** Order entry on the JDK's maps: the baseline, and the reference for verification. */
final class PlainTables implements Tables {
  private final Rules rules;
  private final Map<Integer, Long> prices = new TreeMap<>();
  private final Map<Integer, Long> discounts = new TreeMap<>();
  private final Map<Integer, Long> stock = new TreeMap<>();
  private final Map<Integer, long[]> lines = new TreeMap<>();
  private final Map<Integer, Long> totals = new TreeMap<>();

  PlainTables(int items, Rules rules) {
    this.rules = rules;
    for (int item = 0; item < items; item++) {
      prices.put(item, Rules.price(item));
      stock.put(item, Rules.openingStock(item));
    }
    for (int customer = 0; customer < Request.CUSTOMERS; customer++) {
      discounts.put(customer, Rules.discount(customer));
    }
  }

  @Override
  public void reset() {
    stock.replaceAll((item, unused) -> Rules.openingStock(item));
    lines.clear();
    totals.clear();
  }

  void enter(Request request) {
    long[] row = new long[COLUMNS];
    long code = rules.audit(0, 1, request.number());
    long price = requireNonNull(prices.get(request.item()));
    code = rules.audit(1, code, price);
    long discount = requireNonNull(discounts.get(request.customer()));
    code = rules.audit(2, code, discount);
    long held = requireNonNull(stock.get(request.item()));
    code = rules.audit(3, code, held);
    long left = Rules.stockAfter(held, request.quantity());
    stock.put(request.item(), left);
    code = rules.audit(4, code, left);
    long amount = Rules.amount(price, request.quantity(), discount);
    row[ITEM] = request.item();
    row[AMOUNT] = amount;
    code = rules.audit(5, code, amount);
    lines.put(request.number(), row);
    code = rules.audit(6, code, request.order());
    long total = totals.merge(request.order(), amount, Long::sum);
    row[AUDIT] = rules.audit(7, code, total);
  }

  @Override
  public Map<String, long[]> dump() {
    LongStream.Builder rows = LongStream.builder();
    lines.forEach((number, row) -> Arrays.stream(row).forEach(rows.add(number)));
    return Map.of("stock", dump(stock), "lines", rows.build().toArray(), "totals", dump(totals));
  }

  private static long[] dump(Map<Integer, Long> table) {
    LongStream.Builder words = LongStream.builder();
    table.forEach((key, value) -> words.add(key).add(value));
    return words.build().toArray();
  }
}
