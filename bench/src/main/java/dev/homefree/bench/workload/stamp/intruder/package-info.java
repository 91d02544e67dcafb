/** STAMP's intrusion detector: it reassembles network flows and scans them for signatures. */
@NullMarked
package dev.homefree.bench.workload.stamp.intruder;

import org.jspecify.annotations.NullMarked;
