/** The command line. */
@NullMarked
package dev.homefree.bench.cli;

import org.jspecify.annotations.NullMarked;
