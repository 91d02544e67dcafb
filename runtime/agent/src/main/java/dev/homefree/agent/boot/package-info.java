/**
 * What woven code and copies call. The build moves these classes into {@code java.lang}, with the
 * prefix {@code Homefree}: that is the one package which every class loader and module can see.
 * They may therefore mention only JDK types, and reach the rest of the agent through {@link
 * dev.homefree.agent.boot.Site} and {@link dev.homefree.agent.boot.Observer}.
 */
@NullMarked
package dev.homefree.agent.boot;

import org.jspecify.annotations.NullMarked;
