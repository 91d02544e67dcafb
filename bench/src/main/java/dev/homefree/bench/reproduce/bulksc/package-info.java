/** The reproduction of BulkSC. */
@NullMarked
package dev.homefree.bench.reproduce.bulksc;

import org.jspecify.annotations.NullMarked;
