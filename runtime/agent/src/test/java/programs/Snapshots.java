package programs;

/** Sections over more data than a buffer holds, in a heap with no room for a second copy. */
public final class Snapshots {
  private final long[] big = new long[3_000_000];
  private final Object[] references = new Object[200_000];
  private int runs;

  private Snapshots() {}

  private synchronized long sweep(int length) {
    long sum = ++runs;
    for (int i = 0; i < length; i++) {
      big[i] += i;
      sum += big[i] + (references[i % references.length] == null ? 1 : 0);
    }
    return sum;
  }

  public static void main(String[] args) throws Exception {
    Snapshots snapshots = new Snapshots();
    System.out.println(Stage.warm(() -> snapshots.sweep(10)));
    System.out.println(snapshots.sweep(snapshots.big.length));
  }
}
