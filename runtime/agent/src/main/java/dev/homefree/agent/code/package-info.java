/**
 * Analyses of bytecode that weaving and copying share. They load no class and use no lambda, since
 * they run while the JVM is loading one.
 */
@NullMarked
package dev.homefree.agent.code;

import org.jspecify.annotations.NullMarked;
