/** The default engine: no cache model, one version word per lock. */
@NullMarked
package dev.homefree.internal.fast.lock;

import org.jspecify.annotations.NullMarked;
