/** Whole programs from Maven Central, under load from several clients. */
@NullMarked
package dev.homefree.trials.application;

import org.jspecify.annotations.NullMarked;
