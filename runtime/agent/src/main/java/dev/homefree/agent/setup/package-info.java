/** The agent's options, its privileges, and its dealings with the JVM's threads and output. */
@NullMarked
package dev.homefree.agent.setup;

import org.jspecify.annotations.NullMarked;
