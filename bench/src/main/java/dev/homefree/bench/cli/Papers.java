package dev.homefree.bench.cli;

import dev.homefree.bench.Names;
import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.papers.bulk.Bulk;
import dev.homefree.bench.papers.bulkcommit.BulkCommit;
import dev.homefree.bench.papers.bulksc.BulkSc;
import dev.homefree.bench.papers.hlescm.Thesis;
import dev.homefree.bench.papers.scalablebulk.ScalableBulk;
import dev.homefree.bench.papers.sle.Sle;
import dev.homefree.bench.papers.specsync.SpeculativeSync;
import dev.homefree.bench.papers.subthreads.SubThreads;
import dev.homefree.bench.papers.tcc.Tcc;
import dev.homefree.bench.papers.tlsbottlenecks.TlsBottlenecks;
import dev.homefree.bench.papers.tlsbuffering.TlsBuffering;
import dev.homefree.bench.papers.tlsepochs.TlsEpochs;
import dev.homefree.bench.papers.tlsscalable.TlsScalable;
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
