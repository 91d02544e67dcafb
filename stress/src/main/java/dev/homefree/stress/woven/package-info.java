/** Races in ordinary lock-guarded code, which is run under the agent. */
@NullMarked
package dev.homefree.stress.woven;

import org.jspecify.annotations.NullMarked;
