/** Elided locks and the memory that they track. Start at {@link dev.homefree.ElidedLock}. */
@NullMarked
package dev.homefree;

import org.jspecify.annotations.NullMarked;
