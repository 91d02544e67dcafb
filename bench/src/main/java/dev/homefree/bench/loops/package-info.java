/** Loops over generated data, each in a plain and a speculative form. */
@NullMarked
package dev.homefree.bench.loops;

import org.jspecify.annotations.NullMarked;
