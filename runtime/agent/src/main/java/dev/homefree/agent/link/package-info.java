/** Links generated call sites as they are first reached, and makes the copies that they call. */
@NullMarked
package dev.homefree.agent.link;

import org.jspecify.annotations.NullMarked;
