/** The reproduction of ScalableBulk. */
@NullMarked
package dev.homefree.bench.reproduce.scalablebulk;

import org.jspecify.annotations.NullMarked;
