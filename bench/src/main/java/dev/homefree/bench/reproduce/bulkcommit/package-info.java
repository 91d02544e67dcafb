/** The reproduction of BulkCommit. */
@NullMarked
package dev.homefree.bench.reproduce.bulkcommit;

import org.jspecify.annotations.NullMarked;
