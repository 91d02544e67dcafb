package dev.homefree.machine;

import java.util.List;

/**
 * Each paper's machine. docs/simulation.md says which figures are the paper's, and which we had to
 * choose.
 */
final class NamedProfiles {
  /** What a tracked access stands for in the way of other instructions. */
  private static final int INSTRUCTIONS_PER_ACCESS = 2;

  static final List<Profile> ALL =
      List.of(
          Profile.haswell(),
          Profile.xeon(),
          Profile.ideal(),
          Profile.builder("hle-scm")
              .physicalCores(4)
              .secondLevelKilobytes(256)
              .sharedCacheKilobytes(8192)
              .cycles(Cost.MEMORY, 170)
              .cycles(Cost.INSTRUCTIONS, INSTRUCTIONS_PER_ACCESS)
              .build(),
          chip("sle", 1, 53, 123)
              .sets(512)
              .ways(4)
              .sharedCacheKilobytes(4096)
              .cycles(Cost.TRANSFER, 40)
              .cycles(Cost.REQUEST, 20)
              .build(),
          // Its speculative state may fill the second level too.
          torusOfNodes("speculative-sync").unbounded(true).build(),
          chip("tcc", 1, 1, 1)
              .cycles(Cost.ABORT, 0)
              .cycles(Cost.MESSAGE, 0)
              .cycles(Cost.WRITE_BACK, 0)
              .cycles(Cost.BROADCAST, 0)
              .unbounded(true)
              .build(),
          chip("bulk", 2, 13, 300).sets(128).ways(4).build(),
          chip("bulk-tls", 2, 8, 300).sets(64).ways(4).build(),
          // With a message of five cycles each way, arbitration takes the paper's thirty.
          chunked(chip("bulksc", 2, 13, 300))
              .sharedCacheKilobytes(8192)
              .cycles(Cost.ARBITRATION, 20)
              .build(),
          tiles("scalablebulk").build(),
          tiles("bulkcommit").build(),
          fourCores("tls-epochs").sets(512).ways(2).build(),
          torusOfNodes("tls-scalable").coresPerNode(4).build(),
          torusOfNodes("tls-bottlenecks").build(),
          nodes("tls-buffering", 2, 12, 75)
              .interconnect(Interconnect.MESH)
              .cycles(Cost.REMOTE, 56)
              .cycles(Cost.HOP, 4)
              .build(),
          chip("tls-buffering-cmp", 2, 38, 102)
              .sets(256)
              .ways(2)
              .secondLevelKilobytes(256)
              .secondLevelWays(4)
              .cycles(Cost.REFILL, 6)
              .cycles(Cost.TRANSFER, 16)
              .cycles(Cost.REQUEST, 8)
              .cycles(Cost.MESSAGE, 16)
              .sharedCacheKilobytes(16_384)
              .build(),
          fourCores("sub-threads").sets(256).ways(4).build());

  private NamedProfiles() {}

  /** Cores round a shared cache, by the round trips to their L1, to that cache and to memory. */
  private static Profile.Builder chip(String name, int first, int shared, int memory) {
    int transfer = Math.max(1, shared - first);
    return Profile.builder(name)
        .evictionAbortRate(0)
        .spuriousAbortRate(0)
        .secondLevelKilobytes(0)
        .cycles(Cost.INSTRUCTIONS, INSTRUCTIONS_PER_ACCESS)
        .cycles(Cost.HIT, first)
        .cycles(Cost.REFILL, 0)
        .cycles(Cost.MISS, shared - first)
        .cycles(Cost.MEMORY, memory - shared)
        .cycles(Cost.TRANSFER, transfer)
        .cycles(Cost.REQUEST, Math.max(1, transfer / 2))
        .cycles(Cost.MESSAGE, transfer / 2)
        .cycles(Cost.COMMIT, 1)
        .cycles(Cost.ABORT, 20);
  }

  /** Steffan's chip. */
  private static Profile.Builder fourCores(String name) {
    return chip(name, 1, 11, 76).lineBytes(32).sharedCacheKilobytes(2048);
  }

  /** One core to a node, by the round trips to its L1, its L2 and its own memory. */
  private static Profile.Builder nodes(String name, int first, int second, int memory) {
    int local = memory - first;
    return chip(name, first, second, memory)
        .sets(256)
        .ways(2)
        .secondLevelKilobytes(512)
        .secondLevelWays(4)
        .sharedCacheKilobytes(0)
        .coresPerNode(1)
        .cycles(Cost.REFILL, second - first)
        .cycles(Cost.TRANSFER, local)
        .cycles(Cost.REQUEST, local / 2)
        .cycles(Cost.MESSAGE, second - first)
        .cycles(Cost.WRITE_BACK, local / 2);
  }

  private static Profile.Builder torusOfNodes(String name) {
    return nodes(name, 1, 8, 57)
        .interconnect(Interconnect.TORUS)
        .cycles(Cost.REMOTE, 36)
        .cycles(Cost.HOP, 4);
  }

  /** The core of BulkSC and its successors. */
  private static Profile.Builder chunked(Profile.Builder machine) {
    return machine.lineBytes(32).sets(256).ways(4).chunksInFlight(2);
  }

  private static Profile.Builder tiles(String name) {
    return chunked(chip(name, 2, 8, 300))
        .secondLevelKilobytes(512)
        .cycles(Cost.REFILL, 6)
        .coresPerNode(1)
        .interconnect(Interconnect.TORUS)
        .cycles(Cost.HOP, 7)
        .cycles(Cost.MESSAGE, 0);
  }
}
