/** STAMP's yada: Ruppert's refinement of a shared Delaunay mesh. */
@NullMarked
package dev.homefree.bench.workload.stamp.yada;

import org.jspecify.annotations.NullMarked;
