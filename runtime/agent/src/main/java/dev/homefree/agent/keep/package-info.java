/**
 * The keeper: the one thread of the agent's, which admits locks, has copies made, and tidies up.
 */
@NullMarked
package dev.homefree.agent.keep;

import org.jspecify.annotations.NullMarked;
