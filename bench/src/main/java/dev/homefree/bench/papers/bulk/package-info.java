/** The reproduction of Bulk. */
@NullMarked
package dev.homefree.bench.papers.bulk;

import org.jspecify.annotations.NullMarked;
