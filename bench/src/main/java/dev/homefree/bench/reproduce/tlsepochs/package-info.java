/** The figures of Steffan's thesis on thread-level speculation. */
@NullMarked
package dev.homefree.bench.reproduce.tlsepochs;

import org.jspecify.annotations.NullMarked;
