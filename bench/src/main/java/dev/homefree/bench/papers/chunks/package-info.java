/** The workloads and the experiment that the papers on lazy commit share. */
@NullMarked
package dev.homefree.bench.papers.chunks;

import org.jspecify.annotations.NullMarked;
