/** Measures the agent on programs that know nothing of it. */
@NullMarked
package dev.homefree.trials;

import org.jspecify.annotations.NullMarked;
