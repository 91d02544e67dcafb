package dev.homefree.bench.workload.stamp.genome;

import dev.homefree.Tx;
import dev.homefree.TxIntField;
import dev.homefree.TxObject;
import dev.homefree.TxRefField;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** A distinct segment, in a chain of those that have been found to overlap. */
final class Piece extends TxObject {
  @SuppressWarnings("NullAway") // It misses the nullable bound of a generic method in a jar.
  private static final TxRefField<Piece, @Nullable Piece> NEXT =
      TxRefField.of(MethodHandles.lookup(), Piece.class, "next", Piece.class);

  private static final TxRefField<Piece, Piece> FAR_END =
      TxRefField.of(MethodHandles.lookup(), Piece.class, "farEnd", Piece.class);
  private static final TxIntField<Piece> OVERLAP =
      TxIntField.of(MethodHandles.lookup(), Piece.class, "overlap");

  final Strand segment;
  @Nullable Piece next;

  /** For the first or last piece of a chain, the piece at its other end. */
  Piece farEnd = this;

  /** Letters shared with the piece before; 0 for the first of a chain. */
  int overlap;

  Piece(Strand segment) {
    this.segment = segment;
  }

  /** Appends a chain to the one that ends here, unless {@code start} begins none, or this one. */
  boolean tryAppend(Tx tx, Piece start, int shared) {
    if (OVERLAP.get(tx, start) != 0) {
      return false;
    }
    Piece first = FAR_END.get(tx, this);
    if (first == start) {
      return false;
    }
    Piece last = FAR_END.get(tx, start);
    NEXT.set(tx, this, start);
    OVERLAP.set(tx, start, shared);
    FAR_END.set(tx, first, last);
    FAR_END.set(tx, last, first);
    return true;
  }
}
