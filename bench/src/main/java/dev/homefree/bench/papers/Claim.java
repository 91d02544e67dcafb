package dev.homefree.bench.papers;

/**
 * Something that a paper says, with its figure for it and ours from one seed. Every threshold is
 * here.
 *
 * @param direction whether ours is on the paper's side of no effect
 * @param size whether ours is as large as the paper's
 */
public record Claim(
    String statement,
    String published,
    Range measured,
    boolean direction,
    boolean size,
    Role role) {
  /** What a claim is to its paper. */
  public enum Role {
    ORDINARY,
    /** What the paper is about. */
    CENTRAL,
    /** It reads back an input, so it is shown and not counted. */
    CALIBRATION
  }

  /** "Nearly all" is at least this share. */
  public static final double NEARLY_ALL = 0.9;

  /** "A gain" is above this factor, and "no gain" and "no gap" are within it. */
  private static final double SAME = 1.1;

  /** A mean or a peak is met within this factor. */
  private static final double ROUGHLY = 1.5;

  private static final double MOST = 0.5;

  /** For a claim that has a test of its own. */
  public static Claim of(
      String statement, String published, Range measured, boolean direction, boolean size) {
    return new Claim(statement, published, measured, direction, size, Role.ORDINARY);
  }

  /**
   * Every value must lie from {@code low} to {@code high}. If that takes in no effect, the
   * direction is right when they roughly do.
   */
  public static Claim within(
      String statement, String published, Range measured, double low, double high) {
    double neutral = measured.unit().neutral();
    boolean direction =
        low > neutral
            ? measured.min() > neutral
            : high < neutral
                ? measured.max() < neutral
                : measured.isWithin(low / ROUGHLY, high * ROUGHLY);
    return of(statement, published, measured, direction, measured.isWithin(low, high));
  }

  public static Claim nearlyAll(String statement, Range fractions) {
    return of(
        statement, "nearly all", fractions, fractions.min() > MOST, fractions.min() >= NEARLY_ALL);
  }

  public static Claim noGain(String statement, Range speedUps) {
    return within(statement, "about 1x", speedUps, 0, SAME);
  }

  /** No gap, either way. */
  public static Claim same(String statement, Range ratios) {
    return within(statement, "about 1x", ratios, 1 / SAME, SAME);
  }

  /** A gap, where the paper gives no figure for it. */
  public static Claim exceeds(String statement, String published, Range ratios) {
    return of(statement, published, ratios, ratios.min() > 1, ratios.min() > SAME);
  }

  public static Claim gains(String statement, Range speedUps) {
    return exceeds(statement, "a gain", speedUps);
  }

  /** A mean, or some other single figure. */
  public static Claim near(String statement, double published, Range measured) {
    double neutral = measured.unit().neutral();
    return of(
        statement,
        measured.unit().quote(published),
        measured,
        published > neutral ? measured.min() > neutral : measured.max() < neutral,
        measured.isWithin(published / ROUGHLY, published * ROUGHLY));
  }

  public static Claim upTo(String statement, double peak, Range measured) {
    Claim near = near(statement, peak, measured.peak());
    return of(statement, "up to " + near.published, near.measured, near.direction, near.size);
  }

  public Claim central() {
    return new Claim(statement, published, measured, direction, size, Role.CENTRAL);
  }

  public Claim calibration() {
    return new Claim(statement, published, measured, direction, size, Role.CALIBRATION);
  }

  public boolean holds() {
    return direction && size;
  }

  /** The same claim, over this run and another. */
  Claim and(Claim other) {
    return new Claim(
        statement,
        published,
        measured.union(other.measured),
        direction && other.direction,
        size && other.size,
        role);
  }
}
