/** The Java agent that elides the locks of unchanged code. Nothing in it is API. */
@NullMarked
package dev.homefree.agent;

import org.jspecify.annotations.NullMarked;
