/** What a paper's reproduction is made of, and the lab that runs it on the simulated clock. */
@NullMarked
package dev.homefree.bench.papers;

import org.jspecify.annotations.NullMarked;
