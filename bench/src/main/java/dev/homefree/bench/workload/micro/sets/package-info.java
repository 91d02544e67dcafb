/** The tree and hash table workloads: random lookups, inserts and deletes on one set. */
@NullMarked
package dev.homefree.bench.workload.micro.sets;

import org.jspecify.annotations.NullMarked;
