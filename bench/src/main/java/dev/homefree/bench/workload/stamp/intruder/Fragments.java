package dev.homefree.bench.workload.stamp.intruder;

import dev.homefree.Tx;
import dev.homefree.TxIntField;
import dev.homefree.TxObject;
import dev.homefree.TxRefField;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** The packets of one flow that have arrived, as a list sorted by index. */
final class Fragments extends TxObject {
  @SuppressWarnings("NullAway") // It misses the nullable bound of a generic method in a jar.
  private static final TxRefField<Fragments, @Nullable Node> FIRST =
      TxRefField.of(MethodHandles.lookup(), Fragments.class, "first", Node.class);

  @SuppressWarnings("NullAway") // It misses the nullable bound of a generic method in a jar.
  private static final TxRefField<Node, @Nullable Node> NEXT =
      TxRefField.of(MethodHandles.lookup(), Node.class, "next", Node.class);

  private static final TxIntField<Fragments> SIZE =
      TxIntField.of(MethodHandles.lookup(), Fragments.class, "size");

  @Nullable Node first;
  int size = 1;

  static final class Node extends TxObject {
    final int index;
    final String data;
    @Nullable Node next;

    Node(Packet packet, @Nullable Node next) {
      this.index = packet.index();
      this.data = packet.data();
      this.next = next;
    }
  }

  Fragments(Packet packet) {
    first = new Node(packet, null);
  }

  /** Returns how many packets there now are. */
  int add(Tx tx, Packet packet) {
    Node before = null;
    Node after = FIRST.get(tx, this);
    while (after != null && after.index < packet.index()) {
      before = after;
      after = NEXT.get(tx, after);
    }
    var added = new Node(packet, after);
    if (before == null) {
      FIRST.set(tx, this, added);
    } else {
      NEXT.set(tx, before, added);
    }
    int grown = SIZE.get(tx, this) + 1;
    SIZE.set(tx, this, grown);
    return grown;
  }

  String join(Tx tx) {
    var payload = new StringBuilder();
    for (Node node = FIRST.get(tx, this); node != null; node = NEXT.get(tx, node)) {
      payload.append(node.data);
    }
    return payload.toString();
  }
}
