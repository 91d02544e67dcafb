/** The bottom layer: how an access reaches an engine, simulated addresses, and the write buffer. */
@NullMarked
package dev.homefree.internal.base.memory;

import org.jspecify.annotations.NullMarked;
