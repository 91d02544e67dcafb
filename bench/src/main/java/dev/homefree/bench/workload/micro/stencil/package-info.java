/** A grid relaxed in phases, with a barrier between them and uneven load. */
@NullMarked
package dev.homefree.bench.workload.micro.stencil;

import org.jspecify.annotations.NullMarked;
