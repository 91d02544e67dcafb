/** What the workloads, the harness and the command line share: failures and names. */
@NullMarked
package dev.homefree.bench;

import org.jspecify.annotations.NullMarked;
