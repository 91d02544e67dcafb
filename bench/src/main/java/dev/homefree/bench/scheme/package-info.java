/** The ways to run a critical section, by their command-line names. */
@NullMarked
package dev.homefree.bench.scheme;

import org.jspecify.annotations.NullMarked;
