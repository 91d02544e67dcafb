/** STAMP's travel agency: reservations in an in-memory database of sorted maps. */
@NullMarked
package dev.homefree.bench.workload.stamp.vacation;

import org.jspecify.annotations.NullMarked;
