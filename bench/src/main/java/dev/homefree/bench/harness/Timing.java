package dev.homefree.bench.harness;

/** How many sections or iterations a run finished, and how long it took. */
record Timing(long operations, long nanos) {}
