/** Warms up, times and verifies one configuration, in a JVM of its own. */
@NullMarked
package dev.homefree.bench.run;

import org.jspecify.annotations.NullMarked;
