/** A grid relaxed in phases, with a barrier between them and uneven load. */
@NullMarked
package dev.homefree.bench.stencil;

import org.jspecify.annotations.NullMarked;
