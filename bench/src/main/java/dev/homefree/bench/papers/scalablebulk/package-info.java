/** The reproduction of ScalableBulk. */
@NullMarked
package dev.homefree.bench.papers.scalablebulk;

import org.jspecify.annotations.NullMarked;
