/** What STAMP's programs share. */
@NullMarked
package dev.homefree.bench.workload.stamp;

import org.jspecify.annotations.NullMarked;
