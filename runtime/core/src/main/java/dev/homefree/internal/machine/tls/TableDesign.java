package dev.homefree.internal.machine.tls;

import dev.homefree.machine.LoopBuilder;

/**
 * The settings of a table of versions.
 *
 * @param bySignatures whether violations are found at commit, by Bulk's signatures, and not at each
 *     store
 * @param epochsPerChunk how many consecutive epochs share a node's local table; zero for one level
 */
public record TableDesign(
    boolean bySignatures,
    boolean partialOverlap,
    boolean exactSets,
    boolean byWord,
    int entries,
    int epochsPerChunk,
    boolean accessPatterns,
    LoopBuilder.Separation separation,
    LoopBuilder.Merge merge,
    int victimLines,
    boolean spills) {}
