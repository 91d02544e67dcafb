package programs;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** What the programs share: running scenarios, and forcing interleavings. */
public final class Stage {
  private static final int RUNS_TO_WARM = 12;

  private Stage() {}

  /** Prints what each of a class's public methods returns, each on a new instance. */
  public static void playAll(Class<?> program) throws Exception {
    List<Method> scenarios =
        Stream.of(program.getDeclaredMethods())
            .filter(method -> method.getModifiers() == Modifier.PUBLIC)
            .sorted(Comparator.comparing(Method::getName))
            .toList();
    for (Method scenario : scenarios) {
      System.out.println(
          scenario.getName() + ": " + scenario.invoke(program.getConstructor().newInstance()));
    }
  }

  /** Runs a section until an agent in its test mode would be eliding it, and returns its result. */
  public static <T> T warm(Callable<T> section) throws Exception {
    for (int i = 1; i < RUNS_TO_WARM; i++) {
      section.call();
    }
    return section.call();
  }

  /** A daemon thread, and its result. */
  public record Actor<T>(Thread thread, FutureTask<T> task) {
    /** Waits until the thread has finished or stopped running, and returns whether it finished. */
    public boolean settles() {
      while (!task.isDone() && thread.getState() == Thread.State.RUNNABLE) {
        Thread.onSpinWait();
      }
      return task.isDone();
    }

    public T result() throws Exception {
      return task.get(1, TimeUnit.MINUTES);
    }

    boolean isPaused() {
      return Stream.of(thread.getStackTrace())
          .anyMatch(frame -> frame.getMethodName().equals("matches"));
    }
  }

  public static <T> Actor<T> start(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return new Actor<>(thread, task);
  }

  /**
   * Holds a section up. One that is elided cannot signal, since that is a write, so a rival watches
   * its stack and strikes while it is inside a long call that has no effect.
   */
  public static final class Pause {
    private String text = "";

    public boolean here() {
      return text.matches("(.*a){14}b");
    }

    /** Returns nothing unless all of the rival's action fell within the section's pause. */
    public <T> Optional<T> race(Callable<T> section, Callable<?> rival) throws Exception {
      text = "a".repeat(22);
      Actor<T> victim = start(section);
      while (!victim.task().isDone() && !victim.isPaused()) {
        Thread.onSpinWait();
      }
      rival.call();
      boolean struck = victim.isPaused();
      T result = victim.result();
      text = "";
      return struck ? Optional.of(result) : Optional.empty();
    }
  }

  /** Repeats a race until its timing has come off, which it cannot unless the section is elided. */
  public static <T> T untilStruck(Callable<Optional<T>> race) throws Exception {
    for (int tries = 0; tries < 20; tries++) {
      Optional<T> result = race.call();
      if (result.isPresent()) {
        return result.get();
      }
    }
    throw new AssertionError("the rival never got in");
  }
}
