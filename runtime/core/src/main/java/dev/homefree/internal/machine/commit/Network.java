package dev.homefree.internal.machine.commit;

import dev.homefree.machine.ChunkEvent;
import java.util.List;
import java.util.stream.IntStream;

/** Carries a protocol's messages, in any order that it likes, and counts what happens. */
public interface Network {
  /** Something that receives messages, one at a time. */
  final class Node {
    /** The place of a node that is wherever its sender is. */
    public static final int SENDER = -1;

    /** The core that it is beside. */
    public final int place;

    public final int serviceCycles;
    public long busyUntil;
    public long received;

    Node(int place, int serviceCycles) {
      this.place = place;
      this.serviceCycles = serviceCycles;
    }

    /** Returns a node for each core, or for each directory module. */
    static List<Node> each(int count, int serviceCycles) {
      return IntStream.range(0, count).mapToObj(core -> new Node(core, serviceCycles)).toList();
    }
  }

  void send(Node to, Runnable delivery);

  void count(ChunkEvent event);
}
