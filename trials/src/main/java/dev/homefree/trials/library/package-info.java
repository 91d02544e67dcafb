/** Calls into released libraries, each through a lock whose contention was publicly reported. */
@NullMarked
package dev.homefree.trials.library;

import org.jspecify.annotations.NullMarked;
