/** Speculative loops: one scheduler of epochs, over the fast engine or a machine. */
@NullMarked
package dev.homefree.internal.loop;

import org.jspecify.annotations.NullMarked;
