/** Rajwar and Goodman's speculative lock elision. */
@NullMarked
package dev.homefree.bench.papers.sle;

import org.jspecify.annotations.NullMarked;
