/** The one class that is defined in the boot loader, where copies of JDK methods can see it. */
@NullMarked
package dev.homefree.agent.boot;

import org.jspecify.annotations.NullMarked;
