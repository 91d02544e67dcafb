/**
 * Sets of addresses that may answer "maybe": Bloom filters, and an exact set to compare them with.
 */
@NullMarked
package dev.homefree.internal.base.signature;

import org.jspecify.annotations.NullMarked;
