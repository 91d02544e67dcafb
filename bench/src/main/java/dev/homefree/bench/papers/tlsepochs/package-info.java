/** The figures of Steffan's thesis on thread-level speculation. */
@NullMarked
package dev.homefree.bench.papers.tlsepochs;

import org.jspecify.annotations.NullMarked;
