/** STAMP's maze router: Lee's algorithm on a shared three-dimensional grid. */
@NullMarked
package dev.homefree.bench.workload.stamp.labyrinth;

import org.jspecify.annotations.NullMarked;
