/** Sets of integers that the workloads and benchmarks share, and their verifiers. */
@NullMarked
package dev.homefree.bench.workload.micro.collections;

import org.jspecify.annotations.NullMarked;
