/** Loops whose bodies are plain Java, which the agent lets other threads run ahead of. */
@NullMarked
package dev.homefree.internal.fast.plain;

import org.jspecify.annotations.NullMarked;
