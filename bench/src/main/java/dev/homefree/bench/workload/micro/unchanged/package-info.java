/** Ordinary lock-guarded code that knows nothing of Homefree, for measuring the agent. */
@NullMarked
package dev.homefree.bench.workload.micro.unchanged;

import org.jspecify.annotations.NullMarked;
