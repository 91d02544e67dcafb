package dev.homefree.bench.workload.stamp.vacation;

import dev.homefree.Tx;
import dev.homefree.TxIntField;
import dev.homefree.TxObject;
import java.lang.invoke.MethodHandles;
import java.util.SplittableRandom;

/** A row of a table: the units of one item, and their price. */
final class Stock extends TxObject {
  /** Units come and go in lots of this many. */
  static final int LOT = 100;

  private static final TxIntField<Stock> USED =
      TxIntField.of(MethodHandles.lookup(), Stock.class, "used");
  private static final TxIntField<Stock> FREE =
      TxIntField.of(MethodHandles.lookup(), Stock.class, "free");
  private static final TxIntField<Stock> TOTAL =
      TxIntField.of(MethodHandles.lookup(), Stock.class, "total");
  private static final TxIntField<Stock> PRICE =
      TxIntField.of(MethodHandles.lookup(), Stock.class, "price");

  int used;
  int free;
  int total;
  int price;

  Stock(int units, int price) {
    this.free = units;
    this.total = units;
    this.price = price;
  }

  static int randomPrice(SplittableRandom random) {
    return 50 + 10 * random.nextInt(5);
  }

  int used(Tx tx) {
    return USED.get(tx, this);
  }

  int free(Tx tx) {
    return FREE.get(tx, this);
  }

  int total(Tx tx) {
    return TOTAL.get(tx, this);
  }

  int price(Tx tx) {
    return PRICE.get(tx, this);
  }

  void setPrice(Tx tx, int newPrice) {
    PRICE.set(tx, this, newPrice);
  }

  /** Adds free units, or withdraws them if negative. */
  void supply(Tx tx, int units) {
    FREE.set(tx, this, free(tx) + units);
    TOTAL.set(tx, this, total(tx) + units);
  }

  /** Turns free units into used ones, or back if negative. */
  void use(Tx tx, int units) {
    FREE.set(tx, this, free(tx) - units);
    USED.set(tx, this, used(tx) + units);
  }
}
