/** STAMP's gene sequencer: it rebuilds a gene from overlapping segments. */
@NullMarked
package dev.homefree.bench.genome;

import org.jspecify.annotations.NullMarked;
