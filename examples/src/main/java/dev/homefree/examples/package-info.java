/** Short programs on the exported API. */
@NullMarked
package dev.homefree.examples;

import org.jspecify.annotations.NullMarked;
