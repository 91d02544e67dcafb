package dev.homefree.bench.jmh;

import dev.homefree.bench.Names;
import dev.homefree.bench.peers.Peer;
import dev.homefree.bench.scheme.LockKind;
import dev.homefree.bench.scheme.ProfileKind;
import dev.homefree.bench.scheme.Synchronization;
import dev.homefree.bench.sets.Mix;
import dev.homefree.bench.sets.SetJob;
import dev.homefree.bench.sets.SetWorkload;
import dev.homefree.bench.workload.Job;
import java.util.List;
import java.util.stream.Stream;

/** The values of the benchmark's {@code scheme} parameter. */
final class Contenders {
  static final String BASELINE = Names.of(Peer.REENTRANT_LOCK);

  /** These run exactly what {@code run rbtree --scheme} does. */
  private static final List<String> OWN_SCHEMES = List.of("reentrant", "adaptive", "hle-scm");

  private Contenders() {}

  static List<String> names() {
    return Stream.concat(Names.all(Peer.class).stream(), OWN_SCHEMES.stream()).toList();
  }

  static Job newJob(String name, Mix mix) {
    if (OWN_SCHEMES.contains(name)) {
      var scheme = Synchronization.parse(name, LockKind.TTAS, ProfileKind.HASWELL);
      return SetWorkload.RBTREE.problem(mix).newJob(scheme.newGuard(mix.seed(), false));
    }
    return new SetJob(Names.parse("-p scheme", name, Peer.class).newTree(), mix);
  }
}
