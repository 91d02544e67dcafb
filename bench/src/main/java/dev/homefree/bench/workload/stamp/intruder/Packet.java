package dev.homefree.bench.workload.stamp.intruder;

/**
 * Fragment {@code index} of the {@code count} that make up a flow.
 *
 * @param flow boxed once for all its packets, since it is a key
 */
record Packet(Integer flow, int index, int count, String data) {}
