package dev.homefree;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets the agent elide {@code synchronized} on this class's instances, by vouching that their
 * monitors are used only in woven code, and only through references of this type or a subclass. The
 * class must extend {@code Object}. Without the agent it has no effect.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface PrivateMonitor {}
