/** The reproduction of Transactional Coherence and Consistency. */
@NullMarked
package dev.homefree.bench.papers.tcc;

import org.jspecify.annotations.NullMarked;
