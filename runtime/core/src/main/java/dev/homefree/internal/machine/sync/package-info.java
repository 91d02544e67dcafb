/** Speculative synchronization: running past a lock, flag or barrier. */
@NullMarked
package dev.homefree.internal.machine.sync;

import org.jspecify.annotations.NullMarked;
