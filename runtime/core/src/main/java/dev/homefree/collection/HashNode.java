package dev.homefree.collection;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.TxObject;
import dev.homefree.TxRefField;
import java.lang.invoke.MethodHandles;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An entry of a {@link TxHashMap}, and the chain that starts with it. */
class HashNode extends TxObject {
  static final TxRefField<HashNode, @Nullable HashNode> NEXT =
      TxRefField.<HashNode, @Nullable HashNode>of(
          MethodHandles.lookup(), HashNode.class, "next", HashNode.class);
  static final TxRefField<HashNode, Object> VALUE =
      TxRefField.of(MethodHandles.lookup(), HashNode.class, "value", Object.class);

  final int hash;
  final Object key;

  @SuppressWarnings({"FieldCanBeFinal", "unused"}) // Reached through its handle.
  private Object value;

  @SuppressWarnings({"FieldCanBeFinal", "unused"})
  private @Nullable HashNode next;

  HashNode(int hash, Object key, Object value, @Nullable HashNode next) {
    this.hash = hash;
    this.key = key;
    this.value = value;
    this.next = next;
  }

  final boolean matches(int otherHash, Object otherKey) {
    return hash == otherHash && (otherKey == key || otherKey.equals(key));
  }

  static @Nullable HashNode find(Tx tx, @Nullable HashNode chain, int hash, Object key) {
    HashNode node = chain;
    while (node != null && !node.matches(hash, key)) {
      node = NEXT.get(tx, node);
    }
    return node;
  }

  /** Takes a node out of its chain, and returns the chain's new start. */
  static @Nullable HashNode unlink(Tx tx, HashNode chain, HashNode node) {
    HashNode rest = NEXT.get(tx, node);
    if (node == chain) {
      return rest;
    }
    HashNode before = chain;
    while (NEXT.get(tx, before) != node) {
      before = requireNonNull(NEXT.get(tx, before));
    }
    NEXT.set(tx, before, rest);
    return chain;
  }

  static void visit(Tx tx, @Nullable HashNode chain, Consumer<HashNode> action) {
    for (HashNode node = chain; node != null; node = NEXT.get(tx, node)) {
      action.accept(node);
    }
  }
}
