/** The red-black algorithm, which the sorted map shares with the benchmarks' trees. */
@NullMarked
package dev.homefree.internal.base.tree;

import org.jspecify.annotations.NullMarked;
