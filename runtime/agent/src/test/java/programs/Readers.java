package programs;

import static programs.Stage.warm;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** What real sections do, and must be able to do while elided. */
public final class Readers {
  private record Key(String name, int number, Thread.State state) {}

  private final Object key = new Object();
  private final Map<Object, String> weak = new WeakHashMap<>(Map.of(key, "weak"));
  private final Reference<Object> weakly = new WeakReference<>(key);
  private final Reference<Object> softly = new SoftReference<>(key);
  private final Map<String, String> concurrent = new ConcurrentHashMap<>(Map.of("a", "concurrent"));
  private final Map<Key, String> byRecord =
      new HashMap<>(Map.of(new Key("a", 1, Thread.State.NEW), "record"));
  private final IdentityHashMap<Object, String> byIdentity = new IdentityHashMap<>();
  private final AtomicLong number = new AtomicLong(8);
  private final AtomicReferenceArray<String> names =
      new AtomicReferenceArray<>(new String[] {"atomic"});
  private final int[] numbers = {1, 2, 3};
  private boolean used = true;

  private static final ThreadLocal<String> LOCAL = ThreadLocal.withInitial(() -> "local");

  public Object references() throws Exception {
    return warm(this::inReferences);
  }

  private synchronized String inReferences() {
    return weak.get(key) + (weakly.get() == softly.get());
  }

  public Object concurrentMap() throws Exception {
    return warm(this::inConcurrentMap);
  }

  private synchronized String inConcurrentMap() {
    return concurrent.get("a") + concurrent.containsKey("b");
  }

  public Object threadLocal() throws Exception {
    return warm(this::inThreadLocal);
  }

  private synchronized String inThreadLocal() {
    return LOCAL.get();
  }

  public Object atomics() throws Exception {
    return warm(this::inAtomics);
  }

  private synchronized String inAtomics() {
    return names.get(0) + number.get();
  }

  public Object natives() throws Exception {
    byIdentity.put(key, "identity");
    return warm(() -> inNatives(numbers));
  }

  private synchronized String inNatives(Object array) {
    boolean ownLoader =
        Thread.currentThread().getContextClassLoader() == getClass().getClassLoader();
    return byIdentity.get(key)
        + ownLoader
        + Array.getLength(array)
        + array.getClass().getComponentType().getName();
  }

  public Object copies() throws Exception {
    return Arrays.toString(warm(this::inCopies));
  }

  private synchronized int[] inCopies() {
    int[] copy = Arrays.copyOf(numbers, 6);
    System.arraycopy(numbers.clone(), 0, copy, 3, 2);
    return copy;
  }

  public Object silentStores() throws Exception {
    return warm(() -> inSilentStores("never hashed".toUpperCase(Locale.ROOT)));
  }

  private synchronized int inSilentStores(String text) {
    used = true;
    numbers[0] = 1;
    return used ? text.hashCode() : 0;
  }

  public Object recordKeys() throws Exception {
    return warm(this::inRecordKeys);
  }

  private synchronized String inRecordKeys() {
    return byRecord.get(new Key("a", 1, Thread.State.NEW));
  }

  public static void main(String[] args) throws Exception {
    Stage.playAll(Readers.class);
  }
}
