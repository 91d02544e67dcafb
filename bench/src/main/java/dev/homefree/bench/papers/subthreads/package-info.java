/** Colohan et al.'s sub-threads, on order entry. */
@NullMarked
package dev.homefree.bench.papers.subthreads;

import org.jspecify.annotations.NullMarked;
