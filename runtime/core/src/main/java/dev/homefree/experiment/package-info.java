/** What to implement for the command line to run a workload of your own. See docs/tutorial.md. */
@NullMarked
package dev.homefree.experiment;

import org.jspecify.annotations.NullMarked;
