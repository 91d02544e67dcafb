/** Reading text files as people save them. */
@NullMarked
package dev.homefree.bench.input;

import org.jspecify.annotations.NullMarked;
