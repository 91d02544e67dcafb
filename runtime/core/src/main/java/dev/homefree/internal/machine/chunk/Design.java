package dev.homefree.internal.machine.chunk;

import dev.homefree.internal.machine.commit.CommitProtocol;
import dev.homefree.internal.machine.commit.Footprint;
import dev.homefree.internal.machine.commit.Topology;
import java.util.function.Function;

/**
 * The settings behind an exported policy.
 *
 * @param renames whether a load of the chunk's own store stays out of R
 * @param mergesWrites whether two writers of a location may both commit
 * @param starvationLimit how many squashes get a chunk the sole right to commit
 */
public record Design(
    Function<Topology, CommitProtocol> protocol,
    Footprint.Tracking tracking,
    boolean overflowTakesToken,
    boolean renames,
    boolean mergesWrites,
    boolean findsPrivateData,
    int chunkAccesses,
    int starvationLimit) {}
