package dev.homefree.bench.run;

/**
 * How many sections or iterations a run finished, and how long it took.
 *
 * @param elapsed nanoseconds, or cycles on a simulated clock
 */
record Timing(long operations, long elapsed) {}
