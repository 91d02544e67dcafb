package dev.homefree.agent;

import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import programs.Replay;

/** Writes a random {@link Replay.Subject}, in Java that any class file version can express. */
final class ProgramGenerator {
  private static final String[] NUMBERS = {
    "a",
    "r",
    "s.small",
    "s.letter",
    "(int) s.wide",
    "(int) w",
    "(int) (s.real * d)",
    "s.ints[a]",
    "s.ints[a * 3 % 200]",
    "s.bytes[a & 7]",
    "s.list.size()",
    "s.text.length()",
    "s.text.hashCode()",
    "(s.tree.containsKey(a) ? 1 : 0)",
    "s.tree.headMap(a).size()",
    "(s.head == null ? 0 : s.head.sum())",
    "s.flag",
    "(o == null ? 0 : o.length())",
    "new Node(a, s.head).sum()",
    "s.other(a)"
  };

  /** Each throws for some arguments. */
  private static final String[] RISKS = {
    "100 / (a % 9)", "s.bytes[a % 9]", "s.list.get(a % 4)", "s.head.value", "s.tree.get(a | 1)"
  };

  private static final String[] WRITES = {
    "s.small += %s;",
    "s.letter = (char) %s;",
    "s.wide += a; s.wide ^= %s;",
    "s.real = %s %% 9 / 4.0;",
    "s.ints[a] = %s;",
    "s.bytes[a & 7] += %s;",
    "s.tree.put(a, %s);",
    "s.tree.remove(%s & 63);",
    "if (s.list.size() > 5) s.list.clear(); s.list.add(%s);",
    "s.text = \"t\" + %s;",
    "s.head = new Node(%s, a %% 4 == 0 ? null : s.head);",
    "s.flag = %s & 1;",
    "System.arraycopy(s.ints, a, s.ints, %s & 63, 40);"
  };

  private static final String MEMBERS =
      """
      final java.util.concurrent.locks.ReentrantLock lock = new java.util.concurrent.locks.ReentrantLock();
      final java.util.concurrent.locks.ReadWriteLock both = new java.util.concurrent.locks.ReentrantReadWriteLock();
      final java.util.TreeMap<Integer, Integer> tree = new java.util.TreeMap<Integer, Integer>();
      final java.util.ArrayList<Integer> list = new java.util.ArrayList<Integer>();
      final int[] ints = new int[200];
      final byte[] bytes = new byte[8];
      final Object second = new Object();
      int writes; short small; char letter; long wide; double real; String text = ""; Node head;
      volatile int flag;
      static final class Node {
        final int value; final Node next;
        Node(int value, Node next) { this.value = value; this.next = next; }
        int sum() { return next == null ? value : value + 3 * next.sum(); }
      }
      int other(int a) { synchronized (second) { return a + small; } }
      void enter() { lock.lock(); }
      void leave() { lock.unlock(); }
      """;

  /** How a class guards its state. */
  private enum Guard {
    MONITOR,
    CLASS_MONITOR,
    LOCK,
    READ_WRITE_LOCK
  }

  private final String name;
  private final SplittableRandom random;
  private final Guard guard;
  private boolean mayWrite;
  private int names;

  ProgramGenerator(String name, int seed) {
    this.name = name;
    this.random = new SplittableRandom(seed);
    this.guard = Guard.values()[seed % Guard.values().length];
  }

  String source() {
    StringBuilder methods = new StringBuilder();
    StringBuilder cases = new StringBuilder();
    for (int method = 0; method < Replay.METHODS; method++) {
      mayWrite = method % 3 == 0;
      methods.append(method("m" + method));
      cases.append("case %d: return m%1$d(this, a);\n".formatted(method));
    }
    return """
        package generated;
        public class %s implements programs.Replay.Subject {
        %s%s
        public long call(int method, int a) throws Exception { switch (method) { %s } throw new Error(); }
        }
        """
        .formatted(name, MEMBERS, methods, cases);
  }

  private String method(String method) {
    String body =
        "before = s.writes; try { %s } catch (RuntimeException e) { r += e.getClass().getName().length(); } after = s.writes;"
            .formatted(block(3));
    boolean whole =
        guard == Guard.CLASS_MONITOR || (guard == Guard.MONITOR && random.nextBoolean());
    return """
        %s long %s(%s s, int a) throws Exception {
        int r = a, before, after; long w = a; double d = 1.5; String o = null;
        %s
        return programs.Replay.pack(before, after, r + (int) w + (int) d + (o == null ? 0 : o.length()));
        }
        """
        .formatted(
            (guard == Guard.CLASS_MONITOR ? "static " : "") + (whole ? "synchronized" : ""),
            method,
            name,
            whole ? body : locked(body));
  }

  private String locked(String body) {
    String side = mayWrite ? "s.both.writeLock()" : "s.both.readLock()";
    return switch (guard) {
      case MONITOR -> "synchronized (s) { %s }".formatted(body);
      case CLASS_MONITOR -> "synchronized (s.getClass()) { %s }".formatted(body);
      case READ_WRITE_LOCK ->
          "%s.lock(); try { %s } finally { %1$s.unlock(); }".formatted(side, body);
      case LOCK ->
          pick(
                  "s.lock.lock(); try { %s } finally { s.lock.unlock(); }",
                  "s.lock.lockInterruptibly(); try { %s } finally { s.lock.unlock(); }",
                  "while (!s.lock.tryLock()) {} try { %s } finally { s.lock.unlock(); }",
                  "s.enter(); try { %s } finally { s.leave(); }")
              .formatted(body);
    };
  }

  private String block(int depth) {
    return Stream.generate(() -> statement(depth))
        .limit(random.nextInt(1, 4))
        .collect(Collectors.joining("\n"));
  }

  private String statement(int depth) {
    String fresh = "v" + names++;
    return switch (random.nextInt(depth == 0 ? 6 : 14)) {
      case 0 -> "r = r * 31 + %s;".formatted(pick(NUMBERS));
      case 1 -> "w += %s; d = d * 0.5 + a;".formatted(pick(NUMBERS));
      case 2 -> "o = %s %% 2 == 0 ? s.text : null;".formatted(pick(NUMBERS));
      case 3 -> "if (a %% 5 == 0) r += %s;".formatted(pick(RISKS));
      case 4, 5 ->
          mayWrite
              ? "s.writes++; " + pick(WRITES).formatted(pick(NUMBERS))
              : "r ^= %s;".formatted(pick(NUMBERS));
      case 6 ->
          "if (%s %% 3 == 0) { %s } else { %s }"
              .formatted(pick(NUMBERS), block(depth - 1), block(depth - 1));
      case 7 ->
          "for (int %s = 0; %1$s < a %% 3; %1$s++) { %s if (r %% 7 == 0) break; }"
              .formatted(fresh, block(depth - 1));
      case 8 -> "for (int %s : s.list) r += %1$s;".formatted(fresh);
      case 9 ->
          "try { %s } catch (RuntimeException %s) { r++; } finally { %s }"
              .formatted(block(depth - 1), fresh, block(0));
      case 10 ->
          "switch (a & 3) { case 0: %s case 1: r++; break; default: %s }"
              .formatted(block(depth - 1), block(0));
      case 11 ->
          "if (a %% 11 == %d) return programs.Replay.pack(before, s.writes, r);"
              .formatted(random.nextInt(11));
      case 12 ->
          "{ int[] %s = s.ints.clone(); %1$s[a]++; r += %1$s[a] + %1$s[1]; }".formatted(fresh);
      default -> locked(block(depth - 1));
    };
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
