/** STAMP's intrusion detector: it reassembles network flows and scans them for signatures. */
@NullMarked
package dev.homefree.bench.intruder;

import org.jspecify.annotations.NullMarked;
