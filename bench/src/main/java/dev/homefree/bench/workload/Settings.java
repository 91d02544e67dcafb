package dev.homefree.bench.workload;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The options of one configuration that concern the workload.
 *
 * @param size null for the workload's default
 * @param input null to generate the data from the seed
 */
public record Settings(
    @Nullable Integer size, int updates, int work, long seed, @Nullable Path input) {}
