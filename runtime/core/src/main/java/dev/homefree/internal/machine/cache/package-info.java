/** The simulated hardware: caches, directory, inboxes and the processors that use them. */
@NullMarked
package dev.homefree.internal.machine.cache;

import org.jspecify.annotations.NullMarked;
