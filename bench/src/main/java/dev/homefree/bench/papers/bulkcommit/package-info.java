/** The reproduction of BulkCommit. */
@NullMarked
package dev.homefree.bench.papers.bulkcommit;

import org.jspecify.annotations.NullMarked;
