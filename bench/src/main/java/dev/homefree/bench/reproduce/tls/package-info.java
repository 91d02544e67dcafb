/** What the reproductions of speculative loops share. */
@NullMarked
package dev.homefree.bench.reproduce.tls;

import org.jspecify.annotations.NullMarked;
