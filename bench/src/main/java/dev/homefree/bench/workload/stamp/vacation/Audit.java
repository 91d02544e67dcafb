package dev.homefree.bench.workload.stamp.vacation;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.bench.Names;
import dev.homefree.bench.VerificationException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** Balances the stock against the customers' reservations, and both against the receipts. */
final class Audit {
  private final Tx tx = Tx.plain();

  /** By kind and id: the reservations that no row has yet accounted for. */
  private final Map<Kind, int[]> held = new EnumMap<>(Kind.class);

  private long reservations;
  private long owed;
  private long units;

  private Audit(int relations) {
    Kind.ALL.forEach(kind -> held.put(kind, new int[relations]));
  }

  static void verify(Agency agency, int relations, Receipt receipts) {
    new Audit(relations).check(agency, receipts);
  }

  private void check(Agency agency, Receipt receipts) {
    agency.customers.forEach(tx, (id, customer) -> count(customer));
    for (Kind kind : Kind.ALL) {
      agency.table(kind).forEach(tx, (id, stock) -> checkRow(kind, id, stock));
      if (Arrays.stream(held(kind)).anyMatch(count -> count != 0)) {
        throw new VerificationException("a reserved " + Names.of(kind) + " is not in its table");
      }
    }
    balance("reservations", reservations, receipts.booked() - receipts.cancelled());
    balance("money owed", owed, receipts.owed());
    balance("units of stock", units, receipts.units());
  }

  private int[] held(Kind kind) {
    return requireNonNull(held.get(kind));
  }

  private void count(Customer customer) {
    for (var each = customer.first(tx); each != null; each = each.next(tx)) {
      held(each.kind)[each.id]++;
      reservations++;
      owed += each.price;
    }
  }

  private void checkRow(Kind kind, int id, Stock stock) {
    int reserved = held(kind)[id];
    if (stock.used != reserved
        || stock.free < 0
        || stock.total <= 0
        || stock.used + stock.free != stock.total) {
      throw new VerificationException(
          String.format(
              Locale.ROOT,
              "%s %d has %d used and %d free of %d, and %d reservations",
              Names.of(kind),
              id,
              stock.used,
              stock.free,
              stock.total,
              reserved));
    }
    held(kind)[id] = 0;
    units += stock.total;
  }

  private static void balance(String what, long found, long expected) {
    if (found != expected) {
      throw new VerificationException(
          what + ": the tables have " + found + ", the receipts " + expected);
    }
  }
}
