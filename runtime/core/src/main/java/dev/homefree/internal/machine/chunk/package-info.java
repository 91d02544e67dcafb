/**
 * Lazy conflict detection on a machine: chunks keep their writes to themselves, and the committer
 * wins.
 */
@NullMarked
package dev.homefree.internal.machine.chunk;

import org.jspecify.annotations.NullMarked;
