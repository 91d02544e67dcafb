package dev.homefree.internal.machine.commit;

import dev.homefree.machine.Profile;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cores and directory modules that a protocol runs on. Each core has a module beside it. */
public final class Topology {
  /** A signature test or a table update. */
  private static final int MODULE_CYCLES = 4;

  final Network network;
  final Profile profile;
  final List<Network.Node> cores;
  final List<Network.Node> modules;

  public Topology(Network network, int size, Profile profile) {
    this.profile = profile;
    this.network = network;
    this.cores = Network.Node.each(size, 0);
    this.modules = Network.Node.each(size, MODULE_CYCLES);
  }

  /** Returns a node that all the cores use. */
  Network.Node central(int serviceCycles) {
    return new Network.Node(cores.size() / 2, serviceCycles);
  }

  static IntStream each(long bits) {
    return BitSet.valueOf(new long[] {bits}).stream();
  }

  void toCore(int core, Runnable delivery) {
    network.send(cores.get(core), delivery);
  }

  void toModule(int module, Runnable delivery) {
    network.send(modules.get(module), delivery);
  }

  void toModules(long bits, IntConsumer delivery) {
    each(bits).forEach(module -> toModule(module, () -> delivery.accept(module)));
  }

  /**
   * Makes a granted commit visible: its modules write it back, the cores that had its lines test W,
   * and all answer to {@code leader}.
   *
   * @param then given the requests that W squashed, which ride on the acknowledgements
   */
  void propagate(Commit commit, Network.Node leader, Consumer<List<Commit>> then) {
    new Propagation(commit, leader, then).start();
  }

  private final class Propagation {
    private final Commit commit;
    private final Network.Node leader;
    private final Consumer<List<Commit>> then;
    private final List<Commit> squashed = new ArrayList<>();
    private int unanswered;

    Propagation(Commit commit, Network.Node leader, Consumer<List<Commit>> then) {
      this.commit = commit;
      this.leader = leader;
      this.then = then;
    }

    void start() {
      unanswered = Long.bitCount(commit.writes.modules()) + 1;
      toModules(
          commit.writes.modules(),
          module -> {
            long sharers = commit.publish(module);
            commit.published |= 1L << module;
            network.send(leader, () -> tell(sharers));
          });
      answered();
    }

    /**
     * A core is told again for each module that names it: it may have read there since it was last.
     */
    private void tell(long sharers) {

      unanswered += Long.bitCount(sharers);
      each(sharers).forEach(core -> toCore(core, () -> acknowledge(commit.invalidate(core))));
      answered();
    }

    private void acknowledge(@Nullable Commit victim) {
      network.send(
          leader,
          () -> {
            if (victim != null) {
              squashed.add(victim);
            }
            answered();
          });
    }

    private void answered() {
      if (--unanswered == 0) {
        then.accept(squashed);
      }
    }
  }
}
