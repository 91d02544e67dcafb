/** Greedy graph colouring as a loop workload. */
@NullMarked
package dev.homefree.bench.colouring;

import org.jspecify.annotations.NullMarked;
