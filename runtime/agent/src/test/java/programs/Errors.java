package programs;

import static programs.Stage.start;
import static programs.Stage.warm;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Errors in sections that are being elided. The tests delete {@link Absent}'s class file. */
public final class Errors {
  private final List<Integer> list = new ArrayList<>(List.of(1));
  private int entered;
  private int left;

  /** An optional dependency. */
  static final class Absent extends ArrayList<String> {}

  private synchronized int recurse(int depth) {
    return depth == 0 ? list.size() : recurse(depth - 1) + 1;
  }

  public Object anOverflowReleasesEveryHold() throws Exception {
    for (int round = 0; round < 5; round++) {
      warm(() -> recurse(3));
      try {
        return recurse(-1);
      } catch (StackOverflowError expected) {
        entered += start(() -> recurse(0)).result();
      }
    }
    return entered + " " + Thread.holdsLock(this);
  }

  private synchronized int count(int step) {
    entered += step;
    left += step;
    return entered - left;
  }

  /** Runs a section at each depth near the stack's end, so that every hook overflows in turn. */
  @SuppressWarnings("InfiniteRecursion")
  private int dive(int step) {
    try {
      return dive(step);
    } catch (StackOverflowError overflow) {
      return count(step);
    }
  }

  public Object aSectionAtTheStacksEndHappensOnce() throws Exception {
    int torn = 0;
    for (int round = 0; round < 10; round++) {
      warm(() -> count(0));
      torn += dive(0) + dive(1) + start(() -> count(0)).result();
    }
    return torn + " " + entered;
  }

  private synchronized int cleansUp(int depth) {
    return descendAndCleanUp(depth);
  }

  private int descendAndCleanUp(int depth) {
    try {
      return descend(depth);
    } finally {
      left += depth < 0 ? 1 : 0;
    }
  }

  private int descend(int depth) {
    return depth == 0 ? list.size() : descend(depth - 1) + 1;
  }

  public Object aFinallyBlockRunsForAnError() throws Exception {
    warm(() -> cleansUp(3));
    try {
      return cleansUp(-1);
    } catch (StackOverflowError expected) {
      return left;
    }
  }

  private synchronized int optional(boolean wanted) {
    return sizeOf(wanted ? new Absent() : null);
  }

  private int sizeOf(Absent absent) {
    return absent == null ? list.size() : absent.size();
  }

  public Object aMissingClassMattersOnlyWhenItIsUsed() throws Exception {
    return warm(() -> optional(false)) + " " + failureOf(() -> optional(true));
  }

  private int lengthUnder(Object monitor, int[] array) {
    synchronized (monitor) {
      return array.length;
    }
  }

  public Object aNullIsNamedAsItWas() throws Exception {
    warm(() -> lengthUnder(this, new int[1]));
    return failureOf(() -> lengthUnder(null, new int[1]))
        + failureOf(() -> lengthUnder(this, null));
  }

  private static String failureOf(Callable<?> failing) {
    try {
      return "no failure: " + failing.call();
    } catch (Exception | LinkageError e) {
      return e + " at " + e.getStackTrace()[0];
    }
  }

  public static void main(String[] args) throws Exception {
    Errors errors = new Errors();
    // Reflection would fail on the missing class.
    System.out.println(new Errors().anOverflowReleasesEveryHold());
    System.out.println(new Errors().aSectionAtTheStacksEndHappensOnce());
    System.out.println(new Errors().aFinallyBlockRunsForAnError());
    System.out.println(errors.aMissingClassMattersOnlyWhenItIsUsed());
    System.out.println(errors.aNullIsNamedAsItWas());
  }
}
