package programs;

import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.graph.concurrent.AsSynchronizedGraph;

/** Uses JGraphT, a library from Maven Central whose thread-safe graph has a read-write lock. */
public final class Library {
  private static final int VERTICES = 1000;

  private Library() {}

  public static void main(String[] args) {
    Graph<Integer, DefaultEdge> ring =
        new AsSynchronizedGraph<>(new SimpleGraph<>(DefaultEdge.class));
    IntStream.range(0, VERTICES).forEach(ring::addVertex);
    IntStream.range(0, VERTICES).forEach(vertex -> ring.addEdge(vertex, (vertex + 1) % VERTICES));
    System.out.println(
        IntStream.range(0, 100_000)
            .parallel()
            .filter(i -> ring.containsEdge(i % VERTICES, i / 100))
            .count());
  }
}
