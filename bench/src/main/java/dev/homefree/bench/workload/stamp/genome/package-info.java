/** STAMP's gene sequencer: it rebuilds a gene from overlapping segments. */
@NullMarked
package dev.homefree.bench.workload.stamp.genome;

import org.jspecify.annotations.NullMarked;
