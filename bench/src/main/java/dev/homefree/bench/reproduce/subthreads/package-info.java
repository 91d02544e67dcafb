/** Colohan et al.'s sub-threads, on order entry. */
@NullMarked
package dev.homefree.bench.reproduce.subthreads;

import org.jspecify.annotations.NullMarked;
