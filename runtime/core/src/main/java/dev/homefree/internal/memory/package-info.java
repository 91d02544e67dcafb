/** The bottom layer: how an access reaches an engine, simulated addresses, and the write buffer. */
@NullMarked
package dev.homefree.internal.memory;

import org.jspecify.annotations.NullMarked;
