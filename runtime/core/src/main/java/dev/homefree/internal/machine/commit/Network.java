package dev.homefree.internal.machine.commit;

import dev.homefree.machine.ChunkEvent;
import java.util.List;
import java.util.stream.Stream;

/** Carries a protocol's messages, in any order that it likes, and counts what happens. */
public interface Network {
  /** Something that receives messages, one at a time. */
  final class Node {
    public final int serviceCycles;
    public long busyUntil;
    public long received;

    Node(int serviceCycles) {
      this.serviceCycles = serviceCycles;
    }

    /** Returns a node for each core, or for each directory module. */
    static List<Node> each(int count, int serviceCycles) {
      return Stream.generate(() -> new Node(serviceCycles)).limit(count).toList();
    }
  }

  void send(Node to, Runnable delivery);

  void count(ChunkEvent event);
}
