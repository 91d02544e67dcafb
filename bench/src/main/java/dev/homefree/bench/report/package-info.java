/** Measurements as a table, CSV or JSON. */
@NullMarked
package dev.homefree.bench.report;

import org.jspecify.annotations.NullMarked;
