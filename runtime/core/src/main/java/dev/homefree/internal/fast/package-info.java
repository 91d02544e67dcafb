/** The default engine: no cache model, one version word per lock. */
@NullMarked
package dev.homefree.internal.fast;

import org.jspecify.annotations.NullMarked;
