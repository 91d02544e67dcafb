/** Finds, compiles and loads a user's own classes. */
@NullMarked
package dev.homefree.bench.own;

import org.jspecify.annotations.NullMarked;
