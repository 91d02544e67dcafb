/** Rajwar and Goodman's speculative lock elision. */
@NullMarked
package dev.homefree.bench.reproduce.sle;

import org.jspecify.annotations.NullMarked;
