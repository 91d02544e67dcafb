/**
 * Races of two threads for jcstress, one ordering claim each. The last field of an outcome names
 * the lock.
 */
@NullMarked
package dev.homefree.stress;

import org.jspecify.annotations.NullMarked;
