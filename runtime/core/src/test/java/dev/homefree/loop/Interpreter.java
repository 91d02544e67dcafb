package dev.homefree.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Runs a program sequentially on plain variables, with none of the library. */
final class Interpreter implements Program.Environment {
  private final long[] words;
  private final long[] scalars = new long[Program.SCALARS];
  private final List<String> log = new ArrayList<>();
  private final List<Long> effects = new ArrayList<>();
  private String text = "";
  private boolean effectFails;
  private boolean exited;

  private Interpreter(Program program) {
    words = new long[program.words()];
  }

  static Program.Outcome run(Program program) {
    Interpreter state = new Interpreter(program);
    String ending = state.loop(program);
    return new Program.Outcome(
        Arrays.stream(state.words).boxed().toList(),
        Arrays.stream(state.scalars).boxed().toList(),
        state.text,
        state.log,
        ending);
  }

  private String loop(Program program) {
    for (int index = 0; index < program.iterations(); index++) {
      try {
        program.iterate(this, index);
      } catch (ArithmeticException e) {
        return "ArithmeticException";
      } finally {
        long memory = Arrays.stream(words).sum() + Arrays.stream(scalars).sum();
        effects.forEach(value -> log.add(value + " with " + memory));
        effects.clear();
      }
      if (effectFails || exited) {
        return effectFails ? "UnsupportedOperationException" : "at " + index;
      }
    }
    return "at " + program.iterations();
  }

  @Override
  public long load(int word) {
    return words[word];
  }

  @Override
  public void store(int word, long value) {
    words[word] = value;
  }

  @Override
  public long get(int scalar, boolean forwarded) {
    return scalars[scalar];
  }

  @Override
  public void set(int scalar, long value, boolean forwarded) {
    scalars[scalar] = value;
  }

  @Override
  public void reduce(int scalar, long operand) {
    scalars[scalar] = Program.fold(scalars[scalar], operand);
  }

  @Override
  public String swapText(String next) {
    String old = text;
    text = next;
    return old;
  }

  @Override
  public void effect(long value, boolean fails) {
    effects.add(value);
    effectFails |= fails;
  }

  @Override
  public void logNow(long value) {
    log.add("now " + value);
  }

  @Override
  public void twice(Consumer<Program.Environment> step) {
    step.accept(this);
    step.accept(this);
  }

  @Override
  public void exit() {
    exited = true;
  }
}
