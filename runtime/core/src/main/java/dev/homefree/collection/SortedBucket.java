package dev.homefree.collection;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stands in a bucket for a chain that has grown too long: a tree of short chains, by hash and then,
 * as in {@link java.util.HashMap}, by the order of keys that are comparable with their own class.
 * Other keys of one hash share a chain, since nothing tells them apart.
 */
final class SortedBucket extends HashNode {
  private static final long UNORDERED = 0;
  private static final Object NO_KEY = new Object();

  /** A number for each class whose instances compare with each other. */
  private static final ClassValue<Long> FAMILIES =
      new ClassValue<>() {
        private final AtomicLong last = new AtomicLong(UNORDERED);

        @Override
        protected Long computeValue(Class<?> type) {
          return comparesWith(type, type) ? last.incrementAndGet() : UNORDERED;
        }
      };

  /** A place in the tree. It keeps no key that it does not need for comparing. */
  private record Rank(int hash, long family, Object key) {
    static final Comparator<Rank> ORDER =
        Comparator.comparingInt(Rank::hash)
            .thenComparingLong(Rank::family)
            .thenComparing(
                (one, other) ->
                    one.key == NO_KEY ? 0 : NaturalOrder.of().compare(one.key, other.key));

    static Rank of(int hash, Object key) {
      long family = FAMILIES.get(key.getClass());
      return new Rank(hash, family, family == UNORDERED ? NO_KEY : key);
    }
  }

  private final TxTreeMap<Rank, HashNode> chains = new TxTreeMap<>(Rank.ORDER);

  /** Copies the chain, so that the tree is private until one store publishes it. */
  SortedBucket(Tx tx, HashNode chain) {
    super(0, NO_KEY, NO_KEY, null);
    visit(tx, chain, node -> add(Tx.plain(), node.hash, node.key, VALUE.get(tx, node)));
  }

  private static boolean comparesWith(@Nullable Type declaration, Class<?> instances) {
    if (declaration instanceof ParameterizedType generic) {
      return generic.getRawType() == Comparable.class
          ? generic.getActualTypeArguments()[0] instanceof Class<?> other
              && other.isAssignableFrom(instances)
          : comparesWith(generic.getRawType(), instances);
    }
    return declaration instanceof Class<?> type
        && (comparesWith(type.getGenericSuperclass(), instances)
            || Arrays.stream(type.getGenericInterfaces())
                .anyMatch(each -> comparesWith(each, instances)));
  }

  @Nullable HashNode find(Tx tx, int hash, Object key) {
    Rank rank = Rank.of(hash, key);
    HashNode found = find(tx, chains.get(tx, rank), hash, key);
    if (found != null) {
      return found;
    }
    // An equal key may be of another class. Those lie on either side of this one's.
    List<HashNode> others = new ArrayList<>();
    BiPredicate<Rank, HashNode> gather =
        (other, chain) -> other.hash == hash && other.family != rank.family && others.add(chain);
    chains.scan(tx, new Rank(hash, Long.MIN_VALUE, NO_KEY), true, null, true, gather);
    chains.scanDescending(tx, null, true, new Rank(hash, Long.MAX_VALUE, NO_KEY), true, gather);
    for (int other = 0; found == null && other < others.size(); other++) {
      found = find(tx, others.get(other), hash, key);
    }
    return found;
  }

  void add(Tx tx, int hash, Object key, Object value) {
    Rank rank = Rank.of(hash, key);
    chains.put(tx, rank, new HashNode(hash, key, value, chains.get(tx, rank)));
  }

  /** Returns this bucket, or null if it is now empty. */
  @Nullable SortedBucket remove(Tx tx, HashNode node) {
    // Not replaced in place, since the rank may hold the key that is leaving.
    HashNode rest =
        unlink(tx, requireNonNull(chains.remove(tx, Rank.of(node.hash, node.key))), node);
    if (rest != null) {
      chains.put(tx, Rank.of(rest.hash, rest.key), rest);
    }
    return chains.isEmpty(tx) ? null : this;
  }

  void visit(Tx tx, Consumer<HashNode> action) {
    chains.forEach(tx, (rank, chain) -> visit(tx, chain, action));
  }
}
