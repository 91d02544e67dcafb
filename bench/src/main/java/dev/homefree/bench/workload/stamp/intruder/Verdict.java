package dev.homefree.bench.workload.stamp.intruder;

/** A flow as it was reassembled, and what the detector made of it. */
record Verdict(int flow, String payload, boolean attack) {}
