/**
 * The protocols by which chunks commit, as state machines that exchange messages. They know nothing
 * of threads: each step runs under the lock of the fabric that delivers it.
 */
@NullMarked
package dev.homefree.internal.machine.commit;

import org.jspecify.annotations.NullMarked;
