/** Warms up, times and verifies one configuration, in a JVM of its own. */
@NullMarked
package dev.homefree.bench.harness;

import org.jspecify.annotations.NullMarked;
