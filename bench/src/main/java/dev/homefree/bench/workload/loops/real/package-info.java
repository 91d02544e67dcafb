/** Loops as people write them, with no padding. */
@NullMarked
package dev.homefree.bench.workload.loops.real;

import org.jspecify.annotations.NullMarked;
