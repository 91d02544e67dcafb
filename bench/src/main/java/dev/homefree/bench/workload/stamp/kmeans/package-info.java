/** STAMP's k-means clustering: Lloyd's algorithm with shared sums for the centres. */
@NullMarked
package dev.homefree.bench.workload.stamp.kmeans;

import org.jspecify.annotations.NullMarked;
