package dev.homefree.agent;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/**
 * Writes seeded random loop bodies over fields, arrays, linked objects and the JDK's collections.
 */
final class LoopGenerator {
  private static final String FRAME =
      """
      import java.util.*;

      public class Loops {
        static final class Node { int key; long weight; double score; char mark; Node link; }

        static long counter;
        static double total;
        static volatile int flag;
        final int[] ints = new int[512];
        final long[] longs = new long[512];
        final double[] doubles = new double[512];
        final float[] floats = new float[512];
        final byte[] bytes = new byte[512];
        final boolean[] bits = new boolean[512];
        final Node[] nodes = new Node[512];
        final Map<Integer, Long> hash = new HashMap<>();
        final TreeMap<Integer, Integer> tree = new TreeMap<>();
        final List<Integer> list = new ArrayList<>(Collections.nCopies(512, 1));
        final StringBuilder text = new StringBuilder();

        static int at(long v) { return (int) (v * 0x9E3779B97F4A7C15L >>> 55); }

        int bump(int k) { return ints[k]++; }

        static void run(int seed, boolean reports, java.util.function.ObjIntConsumer<Loops> body) {
          Loops data = new Loops();
          Arrays.setAll(data.nodes, k -> new Node());
          var loop = dev.homefree.SpeculativeLoop.builder().threads(2 + seed %% 2).epochSize(1 + seed %% 5).executor(programs.PlainLoops::startAtOnce).build();
          try {
            loop.forEachIndex(0, 4000, i -> body.accept(data, i));
          } catch (RuntimeException e) {
            System.out.println(e.getClass());
          }
          long nodes = 0;
          for (Node n : data.nodes) {
            nodes = 31 * nodes + Objects.hash(n.key, n.weight, n.score, n.mark, n.link == null ? 0 : n.link.key);
          }
          System.out.println(seed + " " + counter + " " + total + " " + nodes + " " + Arrays.deepHashCode(new Object[] {
            data.ints, data.longs, data.doubles, data.floats, data.bytes, data.bits, data.hash, data.tree,
            data.list, data.text.toString()}));
          if (reports) {
            System.out.println("# seed" + seed + " " + loop.report().replace('\\n', '|'));
          }
        }

        public static void main(String[] arguments) {
      %s  }
      %s}
      """;

  /** In each, {@code @} stands for an index and {@code #} for a value. */
  private static final List<String> STATEMENTS =
      List.of(
          "v = 31 * v + #;",
          "ints[@] = (int) #;",
          "ints[@] += #;",
          "ints[@]++;",
          "longs[@] -= #;",
          "longs[3] += #;",
          "doubles[@] += # / 7.0;",
          "doubles[1] -= 1.0 / (i + 1);",
          "floats[@] += 0.1f * (# & 255);",
          "bytes[@] += #;",
          "bits[@] ^= true;",
          "counter += #;",
          "total += Math.sqrt(# & 1023);",
          "nodes[@].weight += #;",
          "nodes[@].score -= # * 0.3;",
          "nodes[@].mark = (char) #;",
          "nodes[@].link = nodes[@];",
          "{ Node n = new Node(); n.key = (int) #; n.link = nodes[@]; nodes[@] = n; n.weight += #; }",
          "{ int k = @; ints[k] += bump(k); }",
          "{ int k = @; doubles[k] += 0.1; doubles[k] += 0.7; v += (long) (1e9 * doubles[k]); }",
          "hash.merge(@, (long) #, Long::sum);",
          "if (i % 16 == 0) hash.remove(@);",
          "tree.put(@ & 127, (int) #);",
          "list.set(@, (int) #);",
          "if (i % 64 == 1) text.append(#);",
          "if (i % 128 == 5) flag = (int) #;",
          "if (i % 256 == 9) synchronized (this) { ints[@]--; }",
          "System.arraycopy(ints, @ & 255, ints, @ & 255, 5);",
          "{ long[] row = Arrays.copyOfRange(longs, i & 255, (i & 255) + 9); Arrays.sort(row); v += row[4]; }",
          "try { v += 100 / (# & 15); } catch (ArithmeticException e) { longs[@]++; }",
          "if (i == 3900) v /= # & 1;");

  private static final List<String> VALUES =
      List.of(
          "v",
          "v",
          "i",
          "ints[@]",
          "longs[@]",
          "(long) doubles[@]",
          "bytes[@]",
          "(bits[@] ? 3 : v)",
          "nodes[@].weight",
          "nodes[@].mark",
          "hash.getOrDefault(@, 2L)",
          "Objects.hashCode(tree.floorEntry(@))",
          "list.get(@)",
          "flag",
          "(\"k\" + v).hashCode()",
          "bump(@)");

  private Random random = new Random(0);

  /** Returns a class {@code Loops}, which runs a loop for each seed and prints what it leaves. */
  String source(int firstSeed, int count) {
    StringBuilder calls = new StringBuilder();
    StringBuilder bodies = new StringBuilder();
    for (int seed = firstSeed; seed < firstSeed + count; seed++) {
      random = new Random(seed);
      calls.append("run(%d, arguments.length > 0, Loops::body%d);%n".formatted(seed, seed));
      bodies.append(
          "void body%d(int i) { long v = i; for (int r = 0; r < 1500; r++) v = v * 5 + (v >>> 9);%n%s}%n"
              .formatted(seed, block(6, 2)));
    }
    return FRAME.formatted(calls, bodies);
  }

  private String block(int statements, int depth) {
    StringBuilder block = new StringBuilder();
    for (int i = 0; i < statements; i++) {
      int kind = depth == 0 ? 2 : random.nextInt(8);
      block
          .append(
              switch (kind) {
                case 0 ->
                    fill("if ((# & 1) == 0) {")
                        + block(2, depth - 1)
                        + "} else {"
                        + block(1, depth - 1)
                        + "}";
                case 1 ->
                    "for (int k%d = 0; k%<d < 3; k%<d++) { v++;".formatted(depth)
                        + block(2, depth - 1)
                        + "}";
                default -> fill(pick(STATEMENTS));
              })
          .append('\n');
    }
    return block.toString();
  }

  private String fill(String template) {
    String valued = Pattern.compile("#").matcher(template).replaceAll(unused -> pick(VALUES));
    return Pattern.compile("@")
        .matcher(valued)
        .replaceAll(unused -> "at(" + pick(List.of("v", "i")) + " + " + random.nextInt(3) + ")");
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
