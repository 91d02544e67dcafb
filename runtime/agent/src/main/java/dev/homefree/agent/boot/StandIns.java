package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import org.jspecify.annotations.Nullable;

/** What a loop body's copy runs in place of some of the JDK's methods, or round them. */
public final class StandIns {
  /** Keeps a method from being called once its arguments have been refused. */
  @SuppressWarnings("StaticAssignmentOfThrowable") // No stack trace and no mutable state.
  private static final RuntimeException REFUSED = new Refused();

  static final class Refused extends RuntimeException {
    Refused() {
      super(null, null, false, false);
    }
  }

  private StandIns() {}

  public static Object currentThread(Attempt attempt) {
    return requireNonNull(Looped.of(attempt).caller);
  }

  public static @Nullable Object get(Object reference, Attempt attempt) {
    return Looped.loadReference(
        (Reference<?>) reference, Memory.REFERENT, LoadLog.UNNAMED, attempt);
  }

  public static boolean refersTo(Object reference, @Nullable Object object, Attempt attempt) {
    return get(reference, attempt) == object;
  }

  /** Stands for an acquiring load by {@code Unsafe}. */
  public static @Nullable Object loadAcquire(Object base, long offset, Attempt attempt) {
    return Looped.loadReferenceVolatile(base, offset, LoadLog.UNNAMED, attempt);
  }

  /**
   * Passes an object that the JDK's own code may change: the iteration's, and of the JDK's own
   * class.
   */
  public static Object changeable(String otherwise, Object object, Attempt attempt) {
    if (!Looped.isOwn(object, attempt) || object.getClass().getClassLoader() != null) {
      throw refuse(otherwise, attempt);
    }
    return object;
  }

  /** Returns what the JDK's own code may read in place of a primitive array. */
  public static @Nullable Object readable(@Nullable Object array, Attempt attempt) {
    if (array == null || Looped.isOwn(array, attempt)) {
      return array;
    }
    Object copy = Looped.of(attempt).copyOfRange(array, 0, Array.getLength(array), attempt);
    if (copy == null) {
      throw refuse("gives the JDK an array that it has written, or a very long one", attempt);
    }
    return copy;
  }

  /**
   * Stands for {@link MessageDigest#getInstance(String)}, whose search ends in reflection.
   *
   * @param first the first of the {@code providers}, and the JDK's own
   * @param offset of the static field in {@code holder} that lists them
   */
  public static Object digest(
      Provider first,
      Object providers,
      Class<?> holder,
      long offset,
      Object algorithm,
      Attempt attempt)
      throws NoSuchAlgorithmException {
    if (loadAcquire(holder, offset, attempt) != providers) {
      throw refuse("makes a digest after the security providers have changed", attempt);
    }
    MessageDigest made = MessageDigest.getInstance((String) algorithm, first);
    Looped.of(attempt).made(made, attempt);
    return made;
  }

  private static RuntimeException refuse(String why, Attempt attempt) {
    attempt.refuse(why);
    return REFUSED;
  }
}
