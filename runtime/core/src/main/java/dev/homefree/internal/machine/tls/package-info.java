/** Speculative loops on a machine: epochs in its caches, or in a table of versions. */
@NullMarked
package dev.homefree.internal.machine.tls;

import org.jspecify.annotations.NullMarked;
