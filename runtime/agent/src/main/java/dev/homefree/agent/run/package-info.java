/** The run-time side of a woven section. */
@NullMarked
package dev.homefree.agent.run;

import org.jspecify.annotations.NullMarked;
