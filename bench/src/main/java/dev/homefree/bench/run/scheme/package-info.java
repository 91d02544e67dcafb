/** The ways to run a critical section or a loop, by their command-line names. */
@NullMarked
package dev.homefree.bench.run.scheme;

import org.jspecify.annotations.NullMarked;
