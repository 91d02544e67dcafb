package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.SpeculativeLoop;
import dev.homefree.internal.Facades;
import dev.homefree.internal.base.loop.Engine;
import dev.homefree.internal.base.loop.LoopSettings;
import dev.homefree.internal.base.loop.Mechanisms;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.EpochCache;
import dev.homefree.internal.machine.tls.CoherenceEngine;
import dev.homefree.internal.machine.tls.TableDesign;
import dev.homefree.internal.machine.tls.TableEngine;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;

/**
 * The settings of a {@link SpeculativeLoop} that runs on a machine. It always speculates, and every
 * legal combination gives the sequential result. A setting that the detector has no use for is
 * refused by {@link #build}.
 */
public final class LoopBuilder {
  /** How violations are found. Later releases may add detectors. */
  public enum Detector {
    /**
     * Steffan's: bits per line in each cache, and invalidations that carry their epoch. Loads get
     * committed data.
     */
    COHERENCE,
    /**
     * Cintra's disambiguation table: bits per word, and loads that get the nearest predecessor's
     * version.
     */
    TABLE,
    /**
     * Bulk's: versions as in the table, but a commit tests its W signature against its successors'
     * R.
     */
    SIGNATURES
  }

  /** What a core does when its epoch has ended and cannot commit yet. */
  public enum Separation {
    /** Waits. */
    SINGLE_TASK,
    /**
     * Takes another, but stalls at a store to a word of which it holds an older speculative
     * version.
     */
    SINGLE_VERSION,
    MULTI_VERSION
  }

  /** When versions reach memory. */
  public enum Merge {
    /** At commit, before the token moves on. */
    EAGER,
    /** Some time after the commit, which takes constant time. */
    LAZY,
    /**
     * At once, with an undo log. Until the loop returns, untracked readers can see speculative
     * values.
     */
    FUTURE
  }

  private static final int THESIS_PROCESSORS = 4;
  private static final int THESIS_RESET_EPOCHS = 16;
  private static final int MAX_LINES = 1 << 20;
  private static final int MAX_SUB_THREADS = 1024;

  private final Board board;
  private final LoopSettings settings = new LoopSettings();

  /** The settings given that only some detectors have, with those detectors. */
  private final Map<String, List<Detector>> given = new LinkedHashMap<>();

  private Detector detector = Detector.COHERENCE;
  private int threads;
  private int subThreads = 1;
  private int victimLines;
  private boolean multipleWriters = true;
  private boolean suspendOnOverflow = true;
  private int ownershipBufferLines = 32;
  private boolean silentStores;
  private boolean valuePrediction;
  private boolean dynamicSynchronization;
  private int resetEpochs = THESIS_RESET_EPOCHS;
  private boolean trackWords = true;
  private int tableEntries = Integer.MAX_VALUE;
  private int nodes = 1;
  private boolean accessPatterns;
  private Separation separation = Separation.MULTI_VERSION;
  private Merge merge = Merge.EAGER;
  private boolean overflowArea;
  private boolean partialOverlap = true;
  private boolean exactSets;

  LoopBuilder(Board board) {
    this.board = board;
    threads(Math.min(THESIS_PROCESSORS, board.cores()));
    epochSize(1);
  }

  private LoopBuilder onlyFor(String setting, Detector... detectors) {
    given.put(setting, List.of(detectors));
    return this;
  }

  /** Sets the detector; {@link Detector#COHERENCE} by default. */
  public LoopBuilder detector(Detector value) {
    detector = requireNonNull(value, "detector");
    return this;
  }

  /** Sets how many epochs run at once, up to the machine's cores; four by default. */
  public LoopBuilder threads(int value) {
    settings.threads(value, board.cores());
    threads = value;
    return this;
  }

  /**
   * Sets where the threads besides the caller come from. By default each run starts its own, as on
   * a simulated clock it always does.
   */
  public LoopBuilder executor(Executor value) {
    settings.executor(value);
    return this;
  }

  /** Sets the iterations per epoch; one by default. */
  public LoopBuilder epochSize(int value) {
    settings.epochSize(value);
    return this;
  }

  /** Sets the most epochs begun and not committed; twice the threads by default. */
  public LoopBuilder window(int value) {
    settings.window(value);
    return this;
  }

  /**
   * Sets into how many sub-threads an epoch's iterations or steps are divided, for a squash to
   * rewind to; one by default.
   */
  public LoopBuilder subThreads(int value) {
    subThreads = Settings.inRange("subThreads", value, 1, MAX_SUB_THREADS);
    return onlyFor("subThreads", Detector.COHERENCE, Detector.TABLE);
  }

  /**
   * Sets how many speculative lines a core can keep after its cache has evicted them; none by
   * default.
   */
  public LoopBuilder victimCacheLines(int value) {
    victimLines = Settings.inRange("victimCacheLines", value, 0, MAX_LINES);
    return this;
  }

  /**
   * Sets whether epochs that write one line are merged by word, as by default, or the later
   * squashed.
   */
  public LoopBuilder multipleWriters(boolean value) {
    multipleWriters = value;
    return onlyFor("multipleWriters", Detector.COHERENCE);
  }

  /**
   * Sets whether an epoch that outgrows its cache waits until homefree, as by default, or is
   * squashed.
   */
  public LoopBuilder suspendOnOverflow(boolean value) {
    suspendOnOverflow = value;
    return onlyFor("suspendOnOverflow", Detector.COHERENCE);
  }

  /**
   * Sets how many lines an epoch may have both modified and shared; 32 by default. More squash it.
   */
  public LoopBuilder ownershipBufferLines(int value) {
    ownershipBufferLines = Settings.inRange("ownershipBufferLines", value, 1, MAX_LINES);
    return onlyFor("ownershipBufferLines", Detector.COHERENCE);
  }

  /** Sets whether a store of the value already in memory tells nobody. */
  public LoopBuilder silentStores(boolean value) {
    silentStores = value;
    return onlyFor("silentStores", Detector.COHERENCE);
  }

  /**
   * Sets whether a load that has caused squashes gets a predicted value, when the predictor is
   * confident.
   */
  public LoopBuilder valuePrediction(boolean value) {
    valuePrediction = value;
    return onlyFor("valuePrediction", Detector.COHERENCE);
  }

  /** Sets whether a load that has caused squashes, and is not predicted, waits until homefree. */
  public LoopBuilder dynamicSynchronization(boolean value) {
    dynamicSynchronization = value;
    return onlyFor("dynamicSynchronization", Detector.COHERENCE);
  }

  /**
   * Sets after how many epochs a thread the loads that caused squashes are forgotten; 16 by
   * default, and 0 for never.
   */
  public LoopBuilder resetEpochs(int value) {
    resetEpochs = Settings.inRange("resetEpochs", value, 0, MAX_LINES);
    return onlyFor("resetEpochs", Detector.COHERENCE);
  }

  /** Sets whether the table has bits per word, as by default, or per line. */
  public LoopBuilder trackWords(boolean value) {
    trackWords = value;
    return onlyFor("trackWords", Detector.TABLE);
  }

  /**
   * Sets how many lines the table holds; any number by default. An epoch that finds it full waits
   * until homefree.
   */
  public LoopBuilder tableEntries(int value) {
    tableEntries = Settings.inRange("tableEntries", value, 1, Integer.MAX_VALUE);
    return onlyFor("tableEntries", Detector.TABLE);
  }

  /**
   * Divides the threads among nodes. With several, each chunk of epochs has a local table, under a
   * global one.
   */
  public LoopBuilder nodes(int value) {
    nodes = Settings.inRange("nodes", value, 1, Board.MAX_CORES);
    return onlyFor("nodes", Detector.TABLE);
  }

  /**
   * Sets whether a line with no writer, no exposed reader or no sharing is used without messages.
   */
  public LoopBuilder accessPatterns(boolean value) {
    accessPatterns = value;
    return onlyFor("accessPatterns", Detector.TABLE);
  }

  /** Sets what a core does after its epoch; {@link Separation#MULTI_VERSION} by default. */
  public LoopBuilder separation(Separation value) {
    separation = requireNonNull(value, "separation");
    return onlyFor("separation", Detector.TABLE, Detector.SIGNATURES);
  }

  /** Sets when versions reach memory; {@link Merge#EAGER} by default. */
  public LoopBuilder merge(Merge value) {
    merge = requireNonNull(value, "merge");
    return onlyFor("merge", Detector.TABLE, Detector.SIGNATURES);
  }

  /**
   * Sets whether lines that do not fit go to an area in memory. By default their epoch waits until
   * homefree.
   */
  public LoopBuilder overflowArea(boolean value) {
    overflowArea = value;
    return onlyFor("overflowArea", Detector.TABLE, Detector.SIGNATURES);
  }

  /**
   * Sets whether an epoch is spared by its predecessor's writes from before its first load, as by
   * default.
   */
  public LoopBuilder partialOverlap(boolean value) {
    partialOverlap = value;
    return onlyFor("partialOverlap", Detector.SIGNATURES);
  }

  /** Sets whether a commit tests exact sets, in place of signatures and their set restriction. */
  public LoopBuilder exactSets(boolean value) {
    exactSets = value;
    return onlyFor("exactSets", Detector.SIGNATURES);
  }

  /**
   * Builds the loop.
   *
   * @throws IllegalStateException naming a setting that does not go with the others
   */
  public SpeculativeLoop build() {
    given.forEach(
        (setting, detectors) -> {
          if (!detectors.contains(detector)) {
            throw new IllegalStateException(
                setting + " is a setting of " + detectors + ", not of " + detector);
          }
        });
    if (threads % nodes != 0) {
      throw new IllegalStateException(
          "nodes must divide threads, and " + nodes + " does not divide " + threads);
    }
    Mechanisms mechanisms =
        new Mechanisms(subThreads, valuePrediction, dynamicSynchronization, resetEpochs * threads);
    return Facades.loopOver(settings.newLoopOn(engine(), mechanisms));
  }

  private Engine engine() {
    if (detector == Detector.COHERENCE) {
      return new CoherenceEngine(
          board,
          new EpochCache.Options(
              multipleWriters, ownershipBufferLines, victimLines, suspendOnOverflow, silentStores));
    }
    return new TableEngine(
        board,
        new TableDesign(
            detector == Detector.SIGNATURES,
            partialOverlap,
            exactSets,
            trackWords,
            tableEntries,
            nodes == 1 ? 0 : threads / nodes,
            accessPatterns,
            separation,
            merge,
            victimLines,
            overflowArea));
  }
}
