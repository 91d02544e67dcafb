/** The reproduction of BulkSC. */
@NullMarked
package dev.homefree.bench.papers.bulksc;

import org.jspecify.annotations.NullMarked;
