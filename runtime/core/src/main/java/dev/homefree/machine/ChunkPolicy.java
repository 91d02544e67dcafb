package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.signature.FieldSignature;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.chunk.Design;
import dev.homefree.internal.machine.commit.ArbiterProtocol;
import dev.homefree.internal.machine.commit.CommitProtocol;
import dev.homefree.internal.machine.commit.Footprint;
import dev.homefree.internal.machine.commit.GroupingProtocol;
import dev.homefree.internal.machine.commit.ParallelProtocol;
import dev.homefree.internal.machine.commit.TokenProtocol;
import dev.homefree.internal.machine.commit.Topology;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a machine's {@link Chunks} track locations and commit. Start from a paper's design; each
 * setting returns a changed copy.
 */
public final class ChunkPolicy {
  /** How a chunk gets permission to commit. Later releases may add protocols. */
  public enum Protocol {
    /** TCC's: one at a time, by broadcast. A chunk that overflows takes the token early. */
    TOKEN,
    /** BulkSC's: an arbiter admits chunks whose signatures do not meet those committing. */
    ARBITER,
    /** A chunk takes its directory modules one after another. */
    SCALABLE_BULK,
    /** A chunk asks its directory modules all at once, and rivals preempt by rank. */
    BULK_COMMIT
  }

  /** Never changed once a policy has it, which publishes it through a final field. */
  private static final class Values implements Cloneable {
    Protocol protocol = Protocol.ARBITER;
    boolean byWord;
    boolean exact;
    FieldSignature.@Nullable Shape shape;
    boolean renaming;
    boolean mergeWrites;
    boolean privateData;
    boolean readSignatureOnDemand;
    int arbiters = 1;
    int chunkAccesses = 250;
    int starvationLimit = 8;

    Values copy() {
      try {
        return (Values) clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }

  private final Values values;

  private ChunkPolicy(Values values) {
    this.values = values;
  }

  private ChunkPolicy with(Consumer<Values> change) {
    Values changed = values.copy();
    change.accept(changed);
    return new ChunkPolicy(changed);
  }

  /** Hammond et al.'s: a token, exact bits per word, and renaming. */
  public static ChunkPolicy tcc() {
    return bulk()
        .protocol(Protocol.TOKEN)
        .exactSets(true)
        .trackWords(true)
        .renaming(true)
        .mergeWrites(true);
  }

  /** Ceze et al.'s: 2-kilobit signatures of lines, and a central arbiter. */
  public static ChunkPolicy bulk() {
    return new ChunkPolicy(new Values());
  }

  /** Bulk, with the read signature sent on demand and private data found as it runs. */
  public static ChunkPolicy bulkSc() {
    return bulk().readSignatureOnDemand(true).privateData(true);
  }

  public static ChunkPolicy scalableBulk() {
    return bulk().protocol(Protocol.SCALABLE_BULK);
  }

  /** Qian et al.'s parallel commit, with IntelliSquash. */
  public static ChunkPolicy bulkCommit() {
    return bulk().protocol(Protocol.BULK_COMMIT).mergeWrites(true);
  }

  public ChunkPolicy protocol(Protocol value) {
    return with(it -> it.protocol = requireNonNull(value, "protocol"));
  }

  /**
   * Sets whether conflicts are between words or between lines. Tracking words sends W to every
   * core.
   */
  public ChunkPolicy trackWords(boolean value) {
    return with(it -> it.byWord = value);
  }

  /** Sets whether conflicts are decided by exact sets or by signatures. */
  public ChunkPolicy exactSets(boolean value) {
    return with(it -> it.exact = value);
  }

  /**
   * Uses signatures of this layout.
   *
   * @param fieldBits each field's width, from the lowest; a field of n bits takes 2<sup>n</sup> of
   *     the signature
   * @param permutation the address bit that goes to each position, from the lowest; higher ones
   *     stay put
   */
  public ChunkPolicy signature(List<Integer> fieldBits, List<Integer> permutation) {
    return exactSets(false).with(it -> it.shape = new FieldSignature.Shape(fieldBits, permutation));
  }

  /** Sets whether a load of a word that the chunk has written stays out of R. */
  public ChunkPolicy renaming(boolean value) {
    return with(it -> it.renaming = value);
  }

  /**
   * Sets whether chunks that only write the same location both commit, as in TCC and IntelliSquash.
   */
  public ChunkPolicy mergeWrites(boolean value) {
    return with(it -> it.mergeWrites = value);
  }

  /** Sets whether a line that only this core has touched since it committed it stays out of W. */
  public ChunkPolicy privateData(boolean value) {
    return with(it -> it.privateData = value);
  }

  /** Sets whether an arbiter gets R only when it has a W to test it against. */
  public ChunkPolicy readSignatureOnDemand(boolean value) {
    return with(it -> it.readSignatureOnDemand = value);
  }

  /** Sets how many arbiters divide the memory; one by default. */
  public ChunkPolicy arbiters(int value) {
    return with(it -> it.arbiters = Settings.inRange("arbiters", value, 1, Board.MAX_CORES));
  }

  /**
   * Sets the accesses after which {@link Chunks#run} ends a chunk; 250 by default. A squash halves
   * it for the retry.
   */
  public ChunkPolicy chunkAccesses(int value) {
    return with(
        it -> it.chunkAccesses = Settings.inRange("chunkAccesses", value, 1, Integer.MAX_VALUE));
  }

  /**
   * Sets how many squashes get a chunk the sole right to commit; 8 by default. Twice as many make
   * it irrevocable.
   */
  public ChunkPolicy starvationLimit(int value) {
    return with(
        it ->
            it.starvationLimit = Settings.inRange("starvationLimit", value, 1, Integer.MAX_VALUE));
  }

  Design design(long seed) {
    Values it = values;
    if (it.arbiters > 1 && it.protocol != Protocol.ARBITER) {
      throw new IllegalStateException(
          "arbiters is a setting of the ARBITER protocol, not of " + it.protocol);
    }
    if (it.privateData && it.byWord) {
      throw new IllegalStateException(
          "privateData goes by the line, and cannot be used with trackWords");
    }
    FieldSignature.Shape shape =
        it.shape != null
            ? it.shape
            : it.byWord ? FieldSignature.Shape.FOR_WORDS : FieldSignature.Shape.FOR_LINES;
    return new Design(
        topology -> newProtocol(topology, seed),
        new Footprint.Tracking(it.byWord, it.exact ? null : shape),
        it.protocol == Protocol.TOKEN,
        it.renaming,
        it.mergeWrites,
        it.privateData,
        it.chunkAccesses,
        it.starvationLimit);
  }

  private CommitProtocol newProtocol(Topology topology, long seed) {
    return switch (values.protocol) {
      case TOKEN -> new TokenProtocol(topology);
      case ARBITER ->
          new ArbiterProtocol(
              topology,
              values.arbiters,
              values.readSignatureOnDemand
                  ? ArbiterProtocol.ReadSignature.ON_DEMAND
                  : ArbiterProtocol.ReadSignature.WITH_REQUEST);
      case SCALABLE_BULK -> new GroupingProtocol(topology, true);
      case BULK_COMMIT ->
          new ParallelProtocol(topology, true, new SplittableRandom(seed)::nextLong);
    };
  }
}
