/** Lock-guarded code as people write it. */
@NullMarked
package dev.homefree.trials.plain;

import org.jspecify.annotations.NullMarked;
