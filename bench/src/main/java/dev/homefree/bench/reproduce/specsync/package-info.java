/** Martínez and Torrellas's speculative synchronization. */
@NullMarked
package dev.homefree.bench.reproduce.specsync;

import org.jspecify.annotations.NullMarked;
