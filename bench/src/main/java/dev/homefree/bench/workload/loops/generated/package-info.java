/** Loops over generated data, each in a plain and a speculative form. */
@NullMarked
package dev.homefree.bench.workload.loops.generated;

import org.jspecify.annotations.NullMarked;
