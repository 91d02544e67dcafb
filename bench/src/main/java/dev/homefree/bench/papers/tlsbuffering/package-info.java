/** The figures of Garzarán et al. on buffering speculative state. */
@NullMarked
package dev.homefree.bench.papers.tlsbuffering;

import org.jspecify.annotations.NullMarked;
