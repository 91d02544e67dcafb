/** The way from the engines to the exported classes that wrap them. */
@NullMarked
package dev.homefree.internal;

import org.jspecify.annotations.NullMarked;
