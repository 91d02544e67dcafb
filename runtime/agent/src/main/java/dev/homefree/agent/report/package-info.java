/** Tells the user which locks are contended, and what the agent did about each. */
@NullMarked
package dev.homefree.agent.report;

import org.jspecify.annotations.NullMarked;
