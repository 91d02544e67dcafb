/** Speculative loops on real threads, with no cache model. */
@NullMarked
package dev.homefree.internal.fast.loop;

import org.jspecify.annotations.NullMarked;
