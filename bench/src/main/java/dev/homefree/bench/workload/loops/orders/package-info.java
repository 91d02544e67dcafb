/** Order entry in the manner of TPC-C's NEW ORDER, as a loop of long, dependent iterations. */
@NullMarked
package dev.homefree.bench.workload.loops.orders;

import org.jspecify.annotations.NullMarked;
