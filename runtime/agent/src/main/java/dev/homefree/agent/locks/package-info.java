/** What woven code gets in place of the JDK's locks and of monitors. */
@NullMarked
package dev.homefree.agent.locks;

import org.jspecify.annotations.NullMarked;
