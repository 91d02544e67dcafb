/** The agent's options, its privileges, and its view of class files. */
@NullMarked
package dev.homefree.agent.setup;

import org.jspecify.annotations.NullMarked;
