/** STAMP's travel agency: reservations in an in-memory database of sorted maps. */
@NullMarked
package dev.homefree.bench.vacation;

import org.jspecify.annotations.NullMarked;
