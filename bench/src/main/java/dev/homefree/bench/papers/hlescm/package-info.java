/** The figures of Levy's thesis on lock elision. */
@NullMarked
package dev.homefree.bench.papers.hlescm;

import org.jspecify.annotations.NullMarked;
