/**
 * Makes the speculative copies of sections and of the methods that they call. A copy is a static
 * method in a hidden nestmate of the original's class. All of this runs on the keeper's thread,
 * except where a {@link dev.homefree.agent.copy.Link} is called.
 */
@NullMarked
package dev.homefree.agent.copy;

import org.jspecify.annotations.NullMarked;
