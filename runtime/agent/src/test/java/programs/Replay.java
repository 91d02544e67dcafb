package programs;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Drives generated classes. First alone, printing a digest that must not depend on the agent; then
 * from several threads, whose results must be those of some order of their calls.
 */
public final class Replay {
  public static final int METHODS = 10;

  private static final int CALLS = 1500;
  private static final int THREADS = 3;

  private Replay() {}

  /** Each call is one section, and returns what {@link #pack} makes. */
  public interface Subject {
    long call(int method, int argument) throws Exception;
  }

  /** The subject counts its writes, so the counts before and after a section give its place. */
  public static long pack(int writesBefore, int writesAfter, int result) {
    return (long) writesBefore << 42 | (long) writesAfter << 22 | (result & 0x3FFFFF);
  }

  private record Call(int method, int argument, long result) {}

  private static List<Call> calls(Subject subject, long seed) throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    List<Call> calls = new ArrayList<>();
    for (int i = 0; i < CALLS; i++) {
      int method = random.nextInt(METHODS);
      int argument = random.nextInt(64);
      calls.add(new Call(method, argument, subject.call(method, argument)));
    }
    return calls;
  }

  private static long mismatches(Subject shared, Subject alone) throws Exception {
    List<Stage.Actor<List<Call>>> actors =
        IntStream.range(0, THREADS)
            .mapToObj(seed -> Stage.start(() -> calls(shared, seed)))
            .toList();
    List<Call> all = new ArrayList<>();
    for (Stage.Actor<List<Call>> actor : actors) {
      all.addAll(actor.result());
    }
    all.sort(Comparator.comparingLong(Call::result));
    long wrong = 0;
    for (Call call : all) {
      wrong += alone.call(call.method(), call.argument()) == call.result() ? 0 : 1;
    }
    return wrong;
  }

  /** Takes the names of classes. */
  public static void main(String[] args) throws Exception {
    for (String name : args) {
      Constructor<? extends Subject> make =
          Class.forName(name).asSubclass(Subject.class).getConstructor();
      int digest = calls(make.newInstance(), 0).hashCode();
      System.out.println(
          name
              + " "
              + digest
              + ", mismatches "
              + mismatches(make.newInstance(), make.newInstance()));
    }
  }
}
