/**
 * Simulated time: threads that run one at a time, in an order that a schedule picks. It knows
 * nothing of caches.
 */
@NullMarked
package dev.homefree.internal.machine.clock;

import org.jspecify.annotations.NullMarked;
