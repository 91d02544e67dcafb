package dev.homefree.bench.cli;

import dev.homefree.bench.Names;
import dev.homefree.bench.reproduce.Paper;
import dev.homefree.bench.reproduce.bulk.Bulk;
import dev.homefree.bench.reproduce.bulkcommit.BulkCommit;
import dev.homefree.bench.reproduce.bulksc.BulkSc;
import dev.homefree.bench.reproduce.hlescm.Thesis;
import dev.homefree.bench.reproduce.scalablebulk.ScalableBulk;
import dev.homefree.bench.reproduce.sle.Sle;
import dev.homefree.bench.reproduce.specsync.SpeculativeSync;
import dev.homefree.bench.reproduce.subthreads.SubThreads;
import dev.homefree.bench.reproduce.tcc.Tcc;
import dev.homefree.bench.reproduce.tlsbottlenecks.TlsBottlenecks;
import dev.homefree.bench.reproduce.tlsbuffering.TlsBuffering;
import dev.homefree.bench.reproduce.tlsepochs.TlsEpochs;
import dev.homefree.bench.reproduce.tlsscalable.TlsScalable;
import java.util.List;

/** Every paper that {@code reproduce} knows. */
final class Papers {
  static final List<Paper> ALL =
      List.of(
          Thesis.PAPER,
          Sle.PAPER,
          SpeculativeSync.PAPER,
          Tcc.PAPER,
          Bulk.PAPER,
          BulkSc.PAPER,
          ScalableBulk.PAPER,
          BulkCommit.PAPER,
          TlsEpochs.PAPER,
          TlsScalable.PAPER,
          TlsBottlenecks.PAPER,
          TlsBuffering.PAPER,
          SubThreads.PAPER);

  private Papers() {}

  static Paper named(String name) {
    return Names.choose("the paper", name, ALL, Paper::name);
  }
}
