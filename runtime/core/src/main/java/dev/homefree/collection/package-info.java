/**
 * Collections in tracked memory, for sections, transactions and speculative loops.
 *
 * <p>Methods are named as in {@code java.util} and take a {@link dev.homefree.Tx} first. They
 * refuse nulls, and return null for what is absent. Keys, values and elements are not tracked
 * themselves. An action given to {@code forEach} may run again with its section, and must not
 * change the collection.
 */
@NullMarked
package dev.homefree.collection;

import org.jspecify.annotations.NullMarked;
