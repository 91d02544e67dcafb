/**
 * Changes classes as they load: hooks for every holder of a monitor, and in included code, the
 * branch to a section's copy. Nothing here uses a lambda, since linking one would load classes.
 */
@NullMarked
package dev.homefree.agent.weave;

import org.jspecify.annotations.NullMarked;
