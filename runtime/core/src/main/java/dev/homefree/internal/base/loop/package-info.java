/** What every speculative loop shares: its chain of epochs, its threads and its pace. */
@NullMarked
package dev.homefree.internal.base.loop;

import org.jspecify.annotations.NullMarked;
