package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Addresses;
import dev.homefree.internal.base.signature.BloomSignature;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.Cache;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The hardware that a {@link Machine} imitates. Immutable. The first-level cache (L1) decides what
 * a transaction can hold. The other levels, the nodes and the costs decide only how long things
 * take on a simulated clock.
 */
public final class Profile {
  /** The size of a cache that never evicts. */
  public static final int UNLIMITED = Integer.MAX_VALUE;

  private static final Map<Cost, Integer> HASWELL_CYCLES =
      Map.ofEntries(
          Map.entry(Cost.HIT, 4),
          Map.entry(Cost.REFILL, 8),
          Map.entry(Cost.MISS, 32),
          Map.entry(Cost.TRANSFER, 70),
          Map.entry(Cost.REQUEST, 35),
          Map.entry(Cost.COMMIT, 40),
          Map.entry(Cost.ABORT, 150),
          Map.entry(Cost.MESSAGE, 20),
          Map.entry(Cost.ARBITRATION, 30),
          Map.entry(Cost.BROADCAST, 1),
          Map.entry(Cost.WRITE_BACK, 8));

  /** Never changed once a profile has it, which publishes it through a final field. */
  private static final class Values implements Cloneable {
    int sets = 64;
    int ways = 8;
    int lineBytes = Addresses.LINE_BYTES;
    boolean unbounded;
    int signatureBits = 1 << 14;
    int maxNesting = 7;
    double evictionAbortRate = 2e-5;
    double spuriousAbortRate = 5e-6;
    int secondLevelKilobytes = UNLIMITED;
    int secondLevelWays = 8;
    int sharedCacheKilobytes = UNLIMITED;
    int physicalCores = Board.MAX_CORES;
    int coresPerNode = Board.MAX_CORES;
    Interconnect interconnect = Interconnect.CROSSBAR;
    int chunksInFlight = 1;
    boolean storeBuffer = true;
    Map<Cost, Integer> cycles = new EnumMap<>(HASWELL_CYCLES);

    Values copy() {
      try {
        Values copy = (Values) clone();
        copy.cycles = new EnumMap<>(cycles);
        return copy;
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }

  private final String name;
  private final Values values;

  private Profile(String name, Values values) {
    this.name = name;
    this.values = values;
  }

  /** The Core i7-4770 of Levy's thesis: a 32 KB, 8-way L1, and reads that survive for megabytes. */
  public static Profile haswell() {
    return builder("haswell").build();
  }

  /** A recent Xeon: a 48 KB, 12-way L1, and reads that seldom survive much beyond it. */
  public static Profile xeon() {
    return builder("xeon")
        .ways(12)
        .evictionAbortRate(1e-3)
        .spuriousAbortRate(2e-6)
        .cycles(Cost.HIT, 7)
        .cycles(Cost.REFILL, 16)
        .cycles(Cost.MISS, 30)
        .cycles(Cost.TRANSFER, 260)
        .cycles(Cost.REQUEST, 24)
        .cycles(Cost.COMMIT, 100)
        .cycles(Cost.ABORT, 60)
        .build();
  }

  /** No limit on size or nesting, no signature aliasing, and no aborts by chance. */
  public static Profile ideal() {
    return builder("ideal")
        .unbounded(true)
        .maxNesting(Integer.MAX_VALUE)
        .evictionAbortRate(0)
        .spuriousAbortRate(0)
        .build();
  }

  /** Returns the names that {@link #named} knows: the three above, and each paper's. */
  public static List<String> names() {
    return NamedProfiles.ALL.stream().map(Profile::name).toList();
  }

  /** Returns the profile of that name, such as {@code "bulksc"}. */
  public static Profile named(String name) {
    return NamedProfiles.ALL.stream()
        .filter(profile -> profile.name.equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "no profile is named " + name + "; there are " + names()));
  }

  /** Returns a builder that starts from {@link #haswell}'s settings. */
  public static Builder builder(String name) {
    return new Builder(name, new Values());
  }

  /** Returns a builder that starts from this profile's settings. */
  public Builder toBuilder(String newName) {
    return new Builder(newName, values.copy());
  }

  public String name() {
    return name;
  }

  public int sets() {
    return values.sets;
  }

  public int ways() {
    return values.ways;
  }

  public int lineBytes() {
    return values.lineBytes;
  }

  public boolean unbounded() {
    return values.unbounded;
  }

  public int signatureBits() {
    return values.signatureBits;
  }

  public int maxNesting() {
    return values.maxNesting;
  }

  public double evictionAbortRate() {
    return values.evictionAbortRate;
  }

  public double spuriousAbortRate() {
    return values.spuriousAbortRate;
  }

  public int secondLevelKilobytes() {
    return values.secondLevelKilobytes;
  }

  public int secondLevelWays() {
    return values.secondLevelWays;
  }

  public int sharedCacheKilobytes() {
    return values.sharedCacheKilobytes;
  }

  public int physicalCores() {
    return values.physicalCores;
  }

  public int coresPerNode() {
    return values.coresPerNode;
  }

  public Interconnect interconnect() {
    return values.interconnect;
  }

  public int chunksInFlight() {
    return values.chunksInFlight;
  }

  public boolean storeBuffer() {
    return values.storeBuffer;
  }

  /** Returns what the thing takes on a simulated clock. */
  public int cycles(Cost cost) {
    return values.cycles.getOrDefault(requireNonNull(cost, "cost"), 0);
  }

  @Override
  public String toString() {
    return name;
  }

  /** The settings of a profile. */
  public static final class Builder {
    private static final int MAX_SETS = 4096;
    private static final int MIN_LINE_BYTES = 16;
    private static final int MAX_KILOBYTES = 1 << 16;
    private static final int MAX_CYCLES = 1_000_000;

    private final String name;
    private final Values values;

    private Builder(String name, Values values) {
      this.name = requireNonNull(name, "name");
      this.values = values;
    }

    /** Sets the L1's number of sets, a power of two up to 4,096. */
    public Builder sets(int value) {
      values.sets = Settings.powerOfTwo("sets", value, 1, MAX_SETS);
      return this;
    }

    /** Sets the L1's associativity, up to 64. A transaction can write this many lines of a set. */
    public Builder ways(int value) {
      values.ways = Settings.inRange("ways", value, 1, Cache.MAX_WAYS);
      return this;
    }

    /** Sets the size of a line: 16, 32 or, by default, 64. */
    public Builder lineBytes(int value) {
      values.lineBytes =
          Settings.powerOfTwo("lineBytes", value, MIN_LINE_BYTES, Addresses.LINE_BYTES);
      return this;
    }

    /** Lets read and written lines alike leave the cache, into exact sets. */
    public Builder unbounded(boolean value) {
      values.unbounded = value;
      return this;
    }

    /** Sets the size of the Bloom signature of evicted read lines, a power of two from 64. */
    public Builder signatureBits(int value) {
      values.signatureBits =
          Settings.powerOfTwo(
              "signatureBits", value, BloomSignature.MIN_BITS, BloomSignature.MAX_BITS);
      return this;
    }

    /** Sets the deepest nesting of transactions that can commit. */
    public Builder maxNesting(int value) {
      values.maxNesting = Settings.inRange("maxNesting", value, 1, Integer.MAX_VALUE);
      return this;
    }

    /** Sets the chance that evicting a read line aborts the transaction for capacity. */
    public Builder evictionAbortRate(double value) {
      values.evictionAbortRate = Settings.probability("evictionAbortRate", value);
      return this;
    }

    /**
     * Sets the chance that any one transactional access aborts for no visible cause. On a simulated
     * clock every four cycles count as an access.
     */
    public Builder spuriousAbortRate(double value) {
      values.spuriousAbortRate = Settings.probability("spuriousAbortRate", value);
      return this;
    }

    /**
     * Sets the size of each core's own second level: zero for none, or {@link #UNLIMITED}, the
     * default.
     */
    public Builder secondLevelKilobytes(int value) {
      values.secondLevelKilobytes = cacheSize("secondLevelKilobytes", value);
      return this;
    }

    /** Sets the second level's associativity; 8 by default. */
    public Builder secondLevelWays(int value) {
      values.secondLevelWays = Settings.inRange("secondLevelWays", value, 1, Cache.MAX_WAYS);
      return this;
    }

    /**
     * Sets the size of the cache before memory: zero for none, or {@link #UNLIMITED}, the default.
     */
    public Builder sharedCacheKilobytes(int value) {
      values.sharedCacheKilobytes = cacheSize("sharedCacheKilobytes", value);
      return this;
    }

    /**
     * Sets after how many simulated threads the next as many are their hyperthreads; 64 by default.
     * Two such share a core's time, and its L1 half each.
     */
    public Builder physicalCores(int value) {
      values.physicalCores = Settings.inRange("physicalCores", value, 1, Board.MAX_CORES);
      return this;
    }

    /**
     * Sets how many cores have no distance between them; all by default. A line is at home on the
     * first node to touch it.
     */
    public Builder coresPerNode(int value) {
      values.coresPerNode = Settings.inRange("coresPerNode", value, 1, Board.MAX_CORES);
      return this;
    }

    /** Sets how the nodes are joined; by a crossbar by default. */
    public Builder interconnect(Interconnect value) {
      values.interconnect = requireNonNull(value, "interconnect");
      return this;
    }

    /**
     * Sets whether a core waits for a chunk's commit (1, the default), or runs its next chunk
     * meanwhile (2).
     */
    public Builder chunksInFlight(int value) {
      values.chunksInFlight = Settings.inRange("chunksInFlight", value, 1, 2);
      return this;
    }

    /**
     * Sets whether a core goes on past a store that misses, as by default, or stalls as the
     * plainest sequentially consistent one does.
     */
    public Builder storeBuffer(boolean value) {
      values.storeBuffer = value;
      return this;
    }

    /**
     * Sets what the thing takes on a simulated clock, up to a million cycles. Only a hit, a request
     * and a transfer cannot be free.
     */
    public Builder cycles(Cost cost, int value) {
      // Threads that took no time could not be put in order.
      int least = cost == Cost.HIT || cost == Cost.REQUEST || cost == Cost.TRANSFER ? 1 : 0;
      values.cycles.put(
          requireNonNull(cost, "cost"),
          Settings.inRange("cycles of " + cost, value, least, MAX_CYCLES));
      return this;
    }

    private static int cacheSize(String setting, int kilobytes) {
      return kilobytes == UNLIMITED
          ? kilobytes
          : Settings.inRange(setting, kilobytes, 0, MAX_KILOBYTES);
    }

    public Profile build() {
      Profile profile = new Profile(name, values.copy());
      if (profile.cycles(Cost.REQUEST) > profile.cycles(Cost.TRANSFER)) {
        throw new IllegalStateException(
            "a REQUEST is part of a TRANSFER, so cannot take longer: " + values.cycles);
      }
      return profile;
    }
  }
}
