package dev.homefree.loop;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** A loop in a small language, which can be run on an epoch or interpreted on plain variables. */
record Program(List<Instruction> body, int iterations, int words, long seed) {
  static final int SCALARS = 3;

  enum Op {
    LOAD,
    STORE,
    STORE_OWN,
    LOAD_SCALAR,
    STORE_SCALAR,
    AWAIT,
    SIGNAL,
    REDUCE,
    SWAP_TEXT,
    EFFECT,
    HOMEFREE,
    INNER_LOOP,
    DIVIDE,
    FAILING_EFFECT,
    EXIT
  }

  /** Runs in one iteration out of {@code rarity}, chosen by the values read so far. */
  record Instruction(Op op, int rarity, int salt) {}

  /** Everything that a run leaves behind. */
  record Outcome(
      List<Long> words, List<Long> scalars, String text, List<String> log, String ending) {}

  /** The things that instructions do. */
  interface Environment {
    long load(int word);

    void store(int word, long value);

    long get(int scalar, boolean forwarded);

    void set(int scalar, long value, boolean forwarded);

    void reduce(int scalar, long operand);

    String swapText(String text);

    /** Logs the value and the sum of all memory, after the iteration. */
    void effect(long value, boolean fails);

    void logNow(long value);

    void twice(Consumer<Environment> step);

    void exit();
  }

  static long fold(long total, long operand) {
    return 31 * total + operand;
  }

  void iterate(Environment on, int index) {
    long register = seed + index;
    for (Instruction instruction : body) {
      long hash = new SplittableRandom(register + instruction.salt()).nextLong() >>> 1;
      if (hash % instruction.rarity() == 0) {
        register = fold(register, execute(on, instruction.op(), hash >>> 16, index));
      }
    }
  }

  private long execute(Environment on, Op op, long hash, int index) {
    int word = (int) (hash % words);
    int scalar = (int) (hash % SCALARS);
    switch (op) {
      case LOAD -> {
        return on.load(word);
      }
      case LOAD_SCALAR, AWAIT -> {
        return on.get(scalar, op == Op.AWAIT);
      }
      case SWAP_TEXT -> {
        return on.swapText("text " + hash % 3).hashCode();
      }
      case DIVIDE -> {
        return hash / (on.load(word) % 61 - 7);
      }
      case STORE -> on.store(word, hash % 64);
      case STORE_OWN -> on.store(index % words, hash);
      case STORE_SCALAR, SIGNAL -> on.set(scalar, hash % 4, op == Op.SIGNAL);
      case REDUCE -> on.reduce(scalar, hash);
      case EFFECT -> on.effect(hash, false);
      case FAILING_EFFECT -> on.effect(hash, hash % 29 == 0);
      case HOMEFREE -> on.logNow(hash);
      case INNER_LOOP -> on.twice(inner -> inner.store(word, inner.load(word) + 1));
      case EXIT -> {
        if (hash % 29 == 0) {
          on.exit();
        }
      }
    }
    return 0;
  }
}
