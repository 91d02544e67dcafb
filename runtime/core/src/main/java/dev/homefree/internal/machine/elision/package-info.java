/**
 * Elided locks on a machine: a base lock, a policy for each scheme, and the section that runs them.
 */
@NullMarked
package dev.homefree.internal.machine.elision;

import org.jspecify.annotations.NullMarked;
