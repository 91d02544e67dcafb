package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.signature.BloomSignature;
import dev.homefree.internal.machine.cache.Cache;
import java.util.EnumMap;
import java.util.Map;

/** The hardware that a {@link Machine} imitates. Immutable. Lines are always 64 bytes. */
public final class Profile {
  private final String name;
  private final int sets;
  private final int ways;
  private final boolean unbounded;
  private final int signatureBits;
  private final int maxNesting;
  private final double evictionAbortRate;
  private final double spuriousAbortRate;
  private final Map<Cost, Integer> cycles;

  private Profile(Builder builder) {
    name = builder.name;
    sets = builder.sets;
    ways = builder.ways;
    unbounded = builder.unbounded;
    signatureBits = builder.signatureBits;
    maxNesting = builder.maxNesting;
    evictionAbortRate = builder.evictionAbortRate;
    spuriousAbortRate = builder.spuriousAbortRate;
    cycles = new EnumMap<>(builder.cycles);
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

  /** Returns a builder that starts from {@link #haswell}'s settings. */
  public static Builder builder(String name) {
    return new Builder(requireNonNull(name, "name"));
  }

  /** Returns a builder that starts from this profile's settings. */
  public Builder toBuilder(String newName) {
    Builder copy = builder(newName);
    copy.cycles.putAll(cycles);
    return copy.sets(sets)
        .ways(ways)
        .unbounded(unbounded)
        .signatureBits(signatureBits)
        .maxNesting(maxNesting)
        .evictionAbortRate(evictionAbortRate)
        .spuriousAbortRate(spuriousAbortRate);
  }

  public String name() {
    return name;
  }

  public int sets() {
    return sets;
  }

  public int ways() {
    return ways;
  }

  public boolean unbounded() {
    return unbounded;
  }

  public int signatureBits() {
    return signatureBits;
  }

  public int maxNesting() {
    return maxNesting;
  }

  public double evictionAbortRate() {
    return evictionAbortRate;
  }

  public double spuriousAbortRate() {
    return spuriousAbortRate;
  }

  /** Returns what the thing takes on a simulated clock. */
  public int cycles(Cost cost) {
    return requireNonNull(cycles.get(cost), "cost");
  }

  @Override
  public String toString() {
    return name;
  }

  /** The settings of a profile. */
  public static final class Builder {
    private static final int MAX_SETS = 4096;
    private static final int MAX_CYCLES = 1_000_000;

    private final String name;
    private int sets = 64;
    private int ways = 8;
    private boolean unbounded;
    private int signatureBits = 1 << 14;
    private int maxNesting = 7;
    private double evictionAbortRate = 2e-5;
    private double spuriousAbortRate = 5e-6;
    private final Map<Cost, Integer> cycles =
        new EnumMap<>(
            Map.of(
                Cost.HIT,
                4,
                Cost.REFILL,
                8,
                Cost.MISS,
                32,
                Cost.TRANSFER,
                70,
                Cost.REQUEST,
                35,
                Cost.COMMIT,
                40,
                Cost.ABORT,
                150,
                Cost.MESSAGE,
                20));

    private Builder(String name) {
      this.name = name;
    }

    /** Sets the L1's number of sets, a power of two up to 4,096. */
    public Builder sets(int value) {
      sets = Settings.powerOfTwo("sets", value, 1, MAX_SETS);
      return this;
    }

    /** Sets the L1's associativity, up to 64. A transaction can write this many lines of a set. */
    public Builder ways(int value) {
      ways = Settings.inRange("ways", value, 1, Cache.MAX_WAYS);
      return this;
    }

    /** Lets read and written lines alike leave the cache, into exact sets. */
    public Builder unbounded(boolean value) {
      unbounded = value;
      return this;
    }

    /** Sets the size of the Bloom signature of evicted read lines, a power of two from 64. */
    public Builder signatureBits(int value) {
      signatureBits =
          Settings.powerOfTwo(
              "signatureBits", value, BloomSignature.MIN_BITS, BloomSignature.MAX_BITS);
      return this;
    }

    /** Sets the deepest nesting of transactions that can commit. */
    public Builder maxNesting(int value) {
      maxNesting = Settings.inRange("maxNesting", value, 1, Integer.MAX_VALUE);
      return this;
    }

    /** Sets the chance that evicting a read line aborts the transaction for capacity. */
    public Builder evictionAbortRate(double value) {
      evictionAbortRate = Settings.probability("evictionAbortRate", value);
      return this;
    }

    /**
     * Sets the chance that any one transactional access aborts for no visible cause. On a simulated
     * clock every four cycles count as an access.
     */
    public Builder spuriousAbortRate(double value) {
      spuriousAbortRate = Settings.probability("spuriousAbortRate", value);
      return this;
    }

    /** Sets what the thing takes on a simulated clock, from one cycle to a million. */
    public Builder cycles(Cost cost, int value) {
      cycles.put(
          requireNonNull(cost, "cost"),
          Settings.inRange("cycles of " + cost, value, 1, MAX_CYCLES));
      return this;
    }

    public Profile build() {
      if (requireNonNull(cycles.get(Cost.REQUEST)) > requireNonNull(cycles.get(Cost.TRANSFER))) {
        throw new IllegalStateException(
            "a REQUEST is part of a TRANSFER, so cannot take longer: " + cycles);
      }
      return new Profile(this);
    }
  }
}
