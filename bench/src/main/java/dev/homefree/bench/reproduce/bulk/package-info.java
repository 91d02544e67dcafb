/** The reproduction of Bulk. */
@NullMarked
package dev.homefree.bench.reproduce.bulk;

import org.jspecify.annotations.NullMarked;
