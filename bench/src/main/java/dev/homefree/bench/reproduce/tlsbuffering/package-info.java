/** The figures of Garzarán et al. on buffering speculative state. */
@NullMarked
package dev.homefree.bench.reproduce.tlsbuffering;

import org.jspecify.annotations.NullMarked;
