/** A user's workload or loop, as one of the harness's. */
@NullMarked
package dev.homefree.bench.workload.own;

import org.jspecify.annotations.NullMarked;
