/** What every engine shares: the retry driver, nesting, effects, counters and the Lock contract. */
@NullMarked
package dev.homefree.internal.base.section;

import org.jspecify.annotations.NullMarked;
