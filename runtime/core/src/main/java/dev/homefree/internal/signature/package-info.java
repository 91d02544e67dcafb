/**
 * Sets of addresses that may answer "maybe": Bloom filters, and an exact set to compare them with.
 */
@NullMarked
package dev.homefree.internal.signature;

import org.jspecify.annotations.NullMarked;
