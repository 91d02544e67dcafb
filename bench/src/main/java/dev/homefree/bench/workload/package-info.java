/** What a workload gives the harness, and helpers for writing one. */
@NullMarked
package dev.homefree.bench.workload;

import org.jspecify.annotations.NullMarked;
