/** The reproduction of Transactional Coherence and Consistency. */
@NullMarked
package dev.homefree.bench.reproduce.tcc;

import org.jspecify.annotations.NullMarked;
