/** Martínez and Torrellas's speculative synchronization. */
@NullMarked
package dev.homefree.bench.papers.specsync;

import org.jspecify.annotations.NullMarked;
