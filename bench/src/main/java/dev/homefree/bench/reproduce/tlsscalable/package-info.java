/** The claims of Cintra et al. on speculation across nodes. */
@NullMarked
package dev.homefree.bench.reproduce.tlsscalable;

import org.jspecify.annotations.NullMarked;
