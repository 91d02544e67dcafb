package dev.homefree.bench.run.scheme;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import dev.homefree.machine.ChunkPolicy;
import dev.homefree.machine.Cost;
import dev.homefree.machine.Interconnect;
import dev.homefree.machine.LockBuilder;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Profile;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Everything that {@code --set} and a profile's file can set. */
public final class Keys {
  private static final List<Key<Profile.Builder>> STRUCTURE =
      List.of(
          Key.number("cache.sets", Profile::sets, Profile.Builder::sets),
          Key.number("cache.ways", Profile::ways, Profile.Builder::ways),
          Key.number("cache.line-bytes", Profile::lineBytes, Profile.Builder::lineBytes),
          Key.flag("cache.unbounded", Profile::unbounded, Profile.Builder::unbounded),
          Key.number(
              "cache.l2-kb", Profile::secondLevelKilobytes, Profile.Builder::secondLevelKilobytes),
          Key.number("cache.l2-ways", Profile::secondLevelWays, Profile.Builder::secondLevelWays),
          Key.number(
              "cache.shared-kb",
              Profile::sharedCacheKilobytes,
              Profile.Builder::sharedCacheKilobytes),
          Key.number("core.physical", Profile::physicalCores, Profile.Builder::physicalCores),
          Key.flag("core.store-buffer", Profile::storeBuffer, Profile.Builder::storeBuffer),
          Key.number(
              "core.chunks-in-flight", Profile::chunksInFlight, Profile.Builder::chunksInFlight),
          Key.number("node.cores", Profile::coresPerNode, Profile.Builder::coresPerNode),
          Key.choice(
              "node.interconnect",
              Interconnect.class,
              Profile::interconnect,
              Profile.Builder::interconnect),
          Key.number("htm.signature-bits", Profile::signatureBits, Profile.Builder::signatureBits),
          Key.number("htm.max-nesting", Profile::maxNesting, Profile.Builder::maxNesting),
          new Key<>(
              "htm.eviction-abort-rate",
              Profile::evictionAbortRate,
              (profile, text) -> profile.evictionAbortRate(Double.parseDouble(text))),
          new Key<>(
              "htm.spurious-abort-rate",
              Profile::spuriousAbortRate,
              (profile, text) -> profile.spuriousAbortRate(Double.parseDouble(text))));

  static final List<Key<Profile.Builder>> OF_PROFILE =
      Stream.concat(Arrays.stream(Cost.values()).map(Keys::of), STRUCTURE.stream()).toList();

  static final List<Key<LockBuilder>> OF_LOCKS =
      List.of(
          Key.number("lock.retries", any -> "10 (slr: 9, sle: 1)", LockBuilder::retries),
          Key.number("lock.auxiliary-locks", any -> 1, LockBuilder::auxiliaryLocks),
          Key.number("lock.write-buffer-lines", any -> 64, LockBuilder::writeBufferLines));

  static final List<Key<ChunkPolicy>> OF_CHUNKS =
      List.of(
          new Key<>(
              "chunk.signature-fields",
              any -> "10+10 (bits of address in each; 2^n of the signature)",
              (policy, text) ->
                  policy.signature(
                      Arrays.stream(text.split("\\+", -1)).map(Key::wholeNumber).toList(),
                      List.of())),
          Key.flag("chunk.exact-sets", any -> "false (tcc: true)", ChunkPolicy::exactSets),
          Key.flag("chunk.track-words", any -> "false (tcc: true)", ChunkPolicy::trackWords),
          Key.flag("chunk.renaming", any -> "false (tcc: true)", ChunkPolicy::renaming),
          Key.flag(
              "chunk.merge-writes",
              any -> "false (tcc, bulkcommit: true)",
              ChunkPolicy::mergeWrites),
          Key.flag("chunk.private-data", any -> false, ChunkPolicy::privateData),
          Key.flag(
              "chunk.read-signature-on-demand", any -> false, ChunkPolicy::readSignatureOnDemand),
          Key.number("chunk.arbiters", any -> 1, ChunkPolicy::arbiters),
          Key.number("chunk.starvation-limit", any -> 8, ChunkPolicy::starvationLimit));

  static final List<Key<LoopBuilder>> OF_LOOPS =
      List.of(
          Key.choice(
              "tls.detector",
              LoopBuilder.Detector.class,
              any -> LoopBuilder.Detector.COHERENCE,
              LoopBuilder::detector),
          Key.number("tls.window", any -> "twice the threads", LoopBuilder::window),
          Key.number("tls.sub-threads", any -> 1, LoopBuilder::subThreads),
          Key.number("tls.victim-cache-lines", any -> 0, LoopBuilder::victimCacheLines),
          Key.flag("tls.multiple-writers", any -> true, LoopBuilder::multipleWriters),
          Key.flag("tls.suspend-on-overflow", any -> true, LoopBuilder::suspendOnOverflow),
          Key.number("tls.ownership-buffer-lines", any -> 32, LoopBuilder::ownershipBufferLines),
          Key.flag("tls.silent-stores", any -> false, LoopBuilder::silentStores),
          Key.flag("tls.value-prediction", any -> false, LoopBuilder::valuePrediction),
          Key.flag(
              "tls.dynamic-synchronization", any -> false, LoopBuilder::dynamicSynchronization),
          Key.number("tls.reset-epochs", any -> 16, LoopBuilder::resetEpochs),
          Key.flag("tls.track-words", any -> true, LoopBuilder::trackWords),
          Key.number("tls.table-entries", any -> Profile.UNLIMITED, LoopBuilder::tableEntries),
          Key.number("tls.nodes", any -> 1, LoopBuilder::nodes),
          Key.flag("tls.access-patterns", any -> false, LoopBuilder::accessPatterns),
          Key.choice(
              "tls.separation",
              LoopBuilder.Separation.class,
              any -> LoopBuilder.Separation.MULTI_VERSION,
              LoopBuilder::separation),
          Key.choice(
              "tls.merge",
              LoopBuilder.Merge.class,
              any -> LoopBuilder.Merge.EAGER,
              LoopBuilder::merge),
          Key.flag("tls.overflow-area", any -> false, LoopBuilder::overflowArea),
          Key.flag("tls.partial-overlap", any -> true, LoopBuilder::partialOverlap),
          Key.flag("tls.exact-sets", any -> false, LoopBuilder::exactSets));

  public static final List<Key<?>> ALL =
      Stream.<List<? extends Key<?>>>of(OF_PROFILE, OF_LOCKS, OF_CHUNKS, OF_LOOPS)
          .<Key<?>>flatMap(List::stream)
          .toList();

  private Keys() {}

  private static Key<Profile.Builder> of(Cost cost) {
    return Key.number(
        "cost." + Names.of(cost),
        profile -> profile.cycles(cost),
        (profile, cycles) -> profile.cycles(cost, cycles));
  }

  /** Returns the key's own spelling, or refuses it with the nearest that there is. */
  public static String check(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT);
    String nearest =
        ALL.stream()
            .map(Key::name)
            .min(Comparator.comparingInt(known -> distance(name, known)))
            .orElseThrow();
    if (!nearest.equals(name)) {
      throw new UsageException(
          "there is no key '"
              + text
              + "'; the nearest is "
              + nearest
              + ", and 'list' shows them all");
    }
    return name;
  }

  /** Leaving out the part before the dot counts as one slip. */
  private static int distance(String given, String known) {
    LevenshteinDistance edits = LevenshteinDistance.getDefaultInstance();
    return Math.min(
        edits.apply(given, known),
        1
            + edits.apply(
                given.substring(given.indexOf('.') + 1), known.substring(known.indexOf('.') + 1)));
  }
}
