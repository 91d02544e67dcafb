package dev.homefree.bench.jmh;

import static java.util.Objects.requireNonNull;

import dev.homefree.bench.Names;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.micro.peers.Peer;
import dev.homefree.bench.workload.micro.sets.Mix;
import dev.homefree.bench.workload.micro.sets.SetJob;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import dev.homefree.machine.Scheme;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The values of the benchmark's {@code scheme} parameter. */
final class Contenders {
  /** Each cell is judged by whichever of these is faster in it. */
  static final List<String> BASELINES =
      List.of(Names.of(Peer.REENTRANT_LOCK), Names.of(Peer.SYNCHRONIZED));

  private Contenders() {}

  static List<String> names() {
    return List.copyOf(all().keySet());
  }

  static Job newJob(String name, Mix mix) {
    return requireNonNull(all().get(name), name).apply(mix);
  }

  private static Map<String, Function<Mix, Job>> all() {
    Map<String, Function<Mix, Job>> all = new LinkedHashMap<>();
    for (Peer peer : Peer.values()) {
      all.put(Names.of(peer), mix -> new SetJob(peer.newTree(), mix));
    }
    for (Variant variant : Variant.values()) {
      all.put(Names.of(variant), mix -> new SetJob(variant.newTree(), mix));
    }
    all.put("reentrant", asInRun(Synchronization.Direct.REENTRANT));
    all.put("adaptive", asInRun(Synchronization.Direct.ADAPTIVE));
    for (Scheme scheme : Scheme.values()) {
      for (LockKind lock : LockKind.values()) {
        String suffix = lock == LockKind.TTAS ? "" : "/" + Names.of(lock);
        all.put(
            Names.of(scheme) + suffix,
            asInRun(new Synchronization.OnMachine(scheme, lock, Hardware.HASWELL)));
      }
    }
    for (String chunked : List.of("tcc", "bulk")) {
      all.put(chunked, asInRun(Synchronization.parse(chunked, LockKind.TTAS, Hardware.HASWELL)));
    }
    return all;
  }

  /** Exactly what {@code run rbtree --scheme} times. */
  private static Function<Mix, Job> asInRun(Synchronization scheme) {
    return mix -> SetWorkload.RBTREE.problem(mix).newJob(scheme.newGuard(mix.seed(), false));
  }
}
