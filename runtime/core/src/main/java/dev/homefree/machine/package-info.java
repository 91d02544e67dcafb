/**
 * Hardware transactional memory and lock elision on simulated caches. Start at {@link
 * dev.homefree.machine.Machine}.
 */
@NullMarked
package dev.homefree.machine;

import org.jspecify.annotations.NullMarked;
