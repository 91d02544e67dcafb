/** The claims of Cintra et al. on speculation across nodes. */
@NullMarked
package dev.homefree.bench.papers.tlsscalable;

import org.jspecify.annotations.NullMarked;
