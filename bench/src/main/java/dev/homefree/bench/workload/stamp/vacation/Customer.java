package dev.homefree.bench.workload.stamp.vacation;

import dev.homefree.Tx;
import dev.homefree.TxObject;
import dev.homefree.TxRefField;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** A customer's reservations, as a list sorted by kind and id. */
final class Customer extends TxObject {
  @SuppressWarnings("NullAway") // It misses the nullable bound of a generic method in a jar.
  private static final TxRefField<Customer, @Nullable Reservation> FIRST =
      TxRefField.of(MethodHandles.lookup(), Customer.class, "first", Reservation.class);

  @SuppressWarnings("NullAway") // It misses the nullable bound of a generic method in a jar.
  private static final TxRefField<Reservation, @Nullable Reservation> NEXT =
      TxRefField.of(MethodHandles.lookup(), Reservation.class, "next", Reservation.class);

  @Nullable Reservation first;

  static final class Reservation extends TxObject {
    final Kind kind;
    final int id;
    final int price;
    @Nullable Reservation next;

    Reservation(Kind kind, int id, int price, @Nullable Reservation next) {
      this.kind = kind;
      this.id = id;
      this.price = price;
      this.next = next;
    }

    @Nullable Reservation next(Tx tx) {
      return NEXT.get(tx, this);
    }

    private boolean precedes(Kind otherKind, int otherId) {
      return kind == otherKind ? id < otherId : kind.compareTo(otherKind) < 0;
    }
  }

  @Nullable Reservation first(Tx tx) {
    return FIRST.get(tx, this);
  }

  /** Returns false if the customer already holds this item. */
  boolean add(Tx tx, Kind kind, int id, int price) {
    Reservation before = null;
    Reservation after = first(tx);
    while (after != null && after.precedes(kind, id)) {
      before = after;
      after = after.next(tx);
    }
    if (after != null && after.kind == kind && after.id == id) {
      return false;
    }
    var added = new Reservation(kind, id, price, after);
    if (before == null) {
      FIRST.set(tx, this, added);
    } else {
      NEXT.set(tx, before, added);
    }
    return true;
  }
}
