/** What the reproductions of speculative loops share. */
@NullMarked
package dev.homefree.bench.papers.tls;

import org.jspecify.annotations.NullMarked;
