/** Kernel 1 of the SSCA#2 graph benchmark: building adjacency arrays from a list of edges. */
@NullMarked
package dev.homefree.bench.workload.stamp.ssca2;

import org.jspecify.annotations.NullMarked;
