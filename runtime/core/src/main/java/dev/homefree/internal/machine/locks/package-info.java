/**
 * The base locks, as their real algorithms. They use the exported API alone, as a user's lock
 * would.
 */
@NullMarked
package dev.homefree.internal.machine.locks;

import org.jspecify.annotations.NullMarked;
