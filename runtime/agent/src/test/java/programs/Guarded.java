package programs;

import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** JDK collections behind a lock, as an application would wrap them. */
final class Guarded {
  private Guarded() {}

  /** One for all, so that it stays hot. */
  private static final Guard GUARD = new Guard();

  private static final class Guard {
    private final Lock lock = new ReentrantLock();

    <T> T section(Supplier<T> body) {
      lock.lock();
      try {
        return body.get();
      } finally {
        lock.unlock();
      }
    }

    <E> Iterator<E> iterator(Iterable<E> source) {
      Iterator<E> inner = section(source::iterator);
      return new Iterator<>() {
        @Override
        public boolean hasNext() {
          return section(inner::hasNext);
        }

        @Override
        public E next() {
          return section(inner::next);
        }

        @Override
        public void remove() {
          section(
              () -> {
                inner.remove();
                return null;
              });
        }
      };
    }
  }

  static <K, V> Map<K, V> map(Map<K, V> inner) {

    return new AbstractMap<>() {
      @Override
      public int size() {
        return GUARD.section(inner::size);
      }

      @Override
      public boolean containsKey(Object key) {
        return GUARD.section(() -> inner.containsKey(key));
      }

      @Override
      public boolean containsValue(Object value) {
        return GUARD.section(() -> inner.containsValue(value));
      }

      @Override
      public V get(Object key) {
        return GUARD.section(() -> inner.get(key));
      }

      @Override
      public V put(K key, V value) {
        return GUARD.section(() -> inner.put(key, value));
      }

      @Override
      public V remove(Object key) {
        return GUARD.section(() -> inner.remove(key));
      }

      @Override
      public V computeIfAbsent(K key, Function<? super K, ? extends V> make) {
        return GUARD.section(() -> inner.computeIfAbsent(key, make));
      }

      @Override
      public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> mix) {
        return GUARD.section(() -> inner.merge(key, value, mix));
      }

      @Override
      public boolean equals(Object other) {
        return GUARD.section(() -> inner.equals(other));
      }

      @Override
      public int hashCode() {
        return GUARD.section(inner::hashCode);
      }

      @Override
      public String toString() {
        return GUARD.section(inner::toString);
      }

      @Override
      public Set<Entry<K, V>> entrySet() {
        return new AbstractSet<>() {
          @Override
          public int size() {
            return GUARD.section(() -> inner.entrySet().size());
          }

          @Override
          public boolean contains(Object entry) {
            return GUARD.section(() -> inner.entrySet().contains(entry));
          }

          @Override
          public Iterator<Entry<K, V>> iterator() {
            return GUARD.iterator(inner.entrySet());
          }
        };
      }
    };
  }

  static <E> List<E> list(List<E> inner) {

    return new AbstractList<>() {
      @Override
      public int size() {
        return GUARD.section(inner::size);
      }

      @Override
      public E get(int index) {
        return GUARD.section(() -> inner.get(index));
      }

      @Override
      public E set(int index, E element) {
        return GUARD.section(() -> inner.set(index, element));
      }

      @Override
      public void add(int index, E element) {
        GUARD.section(
            () -> {
              inner.add(index, element);
              return null;
            });
      }

      @Override
      public E remove(int index) {
        return GUARD.section(() -> inner.remove(index));
      }

      @Override
      public int indexOf(Object element) {
        return GUARD.section(() -> inner.indexOf(element));
      }

      @Override
      public boolean containsAll(Collection<?> others) {
        return GUARD.section(() -> inner.containsAll(others));
      }

      @Override
      public boolean removeAll(Collection<?> others) {
        return GUARD.section(() -> inner.removeAll(others));
      }

      @Override
      public Object[] toArray() {
        return GUARD.section(inner::toArray);
      }

      @Override
      public <T> T[] toArray(T[] into) {
        return GUARD.section(() -> inner.toArray(into));
      }

      @Override
      public Iterator<E> iterator() {
        return GUARD.iterator(inner);
      }

      @Override
      public boolean equals(Object other) {
        return GUARD.section(() -> inner.equals(other));
      }

      @Override
      public int hashCode() {
        return GUARD.section(inner::hashCode);
      }
    };
  }
}
