package dev.homefree;

import java.util.Map;

/** A lock as JMX clients see it. See {@link ElidedLock#registerMXBean}. */
public interface ElidedLockMXBean {
  /** Returns the scheme, or for the default lock its present mode. */
  String getScheme();

  /** Returns the counts that are not zero, by {@link SectionPath} name. */
  Map<String, Long> getSectionsByPath();

  /** Returns the counts that are not zero, by {@link AbortCause} name. */
  Map<String, Long> getAbortsByCause();

  double getAttemptsPerSection();

  double getNonSpeculativeFraction();

  String getReport();
}
