/** Greedy graph colouring as a loop workload. */
@NullMarked
package dev.homefree.bench.workload.loops.colouring;

import org.jspecify.annotations.NullMarked;
