/** Turns bytecode into its speculative form, for woven sections and for copies alike. */
@NullMarked
package dev.homefree.agent.code;

import org.jspecify.annotations.NullMarked;
