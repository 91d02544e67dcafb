package dev.homefree.loop;

import dev.homefree.Epoch;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.TxRef;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** Runs a program on a speculative loop. */
final class SpeculativeRun {
  private final SpeculativeLoop loop;
  private final long[] words;
  private final TxLongArray array;
  private final List<TxLong> scalars =
      Stream.generate(() -> new TxLong(0)).limit(Program.SCALARS).toList();
  private final TxRef<String> text = new TxRef<>("");
  private final List<String> log = new ArrayList<>();

  private SpeculativeRun(Program program, SpeculativeLoop loop) {
    this.loop = loop;
    this.words = new long[program.words()];
    this.array = TxLongArray.wrap(words);
  }

  /** Runs {@code pause} at the start of each attempt of each iteration. */
  static Program.Outcome run(Program program, SpeculativeLoop loop, IntConsumer pause) {
    SpeculativeRun state = new SpeculativeRun(program, loop);
    String ending;
    try {
      ending =
          "at "
              + loop.forRange(
                  0,
                  program.iterations(),
                  (epoch, index) -> {
                    pause.accept(index);
                    program.iterate(state.new OnEpoch(epoch), index);
                  });
    } catch (ArithmeticException | UnsupportedOperationException e) {
      ending = e.getClass().getSimpleName();
    }
    return new Program.Outcome(
        Arrays.stream(state.words).boxed().toList(),
        state.scalars.stream().map(cell -> cell.get(Tx.plain())).toList(),
        state.text.get(Tx.plain()),
        state.log,
        ending);
  }

  private final class OnEpoch implements Program.Environment {
    private final Epoch epoch;

    OnEpoch(Epoch epoch) {
      this.epoch = epoch;
    }

    @Override
    public long load(int word) {
      return array.get(epoch, word);
    }

    @Override
    public void store(int word, long value) {
      array.set(epoch, word, value);
    }

    @Override
    public long get(int scalar, boolean forwarded) {
      return forwarded ? epoch.await(scalars.get(scalar)) : scalars.get(scalar).get(epoch);
    }

    @Override
    public void set(int scalar, long value, boolean forwarded) {
      if (forwarded) {
        epoch.signal(scalars.get(scalar), value);
      } else {
        scalars.get(scalar).set(epoch, value);
      }
    }

    @Override
    public void reduce(int scalar, long operand) {
      epoch.reduce(scalars.get(scalar), operand, Program::fold);
    }

    @Override
    public String swapText(String next) {
      String old = text.get(epoch);
      text.set(epoch, next);
      return old;
    }

    @Override
    public void effect(long value, boolean fails) {
      epoch.afterCommit(
          () -> {
            long inScalars = scalars.stream().mapToLong(cell -> cell.get(Tx.plain())).sum();
            log.add(value + " with " + (Arrays.stream(words).sum() + inScalars));
            if (fails) {
              throw new UnsupportedOperationException();
            }
          });
    }

    @Override
    public void logNow(long value) {
      epoch.awaitHomefree();
      log.add("now " + value);
    }

    @Override
    public void twice(Consumer<Program.Environment> step) {
      loop.forRange(0, 2, (inner, i) -> step.accept(new OnEpoch(inner)));
    }

    @Override
    public void exit() {
      epoch.exitLoop();
    }
  }
}
