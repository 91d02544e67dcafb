/** The claims of Prvulovic et al. on commit, overflow and traffic. */
@NullMarked
package dev.homefree.bench.papers.tlsbottlenecks;

import org.jspecify.annotations.NullMarked;
