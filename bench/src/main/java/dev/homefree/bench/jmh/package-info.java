/** The JMH suite. */
@NullMarked
package dev.homefree.bench.jmh;

import org.jspecify.annotations.NullMarked;
