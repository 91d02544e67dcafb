/** Charts and timelines as SVG, the HTML page that holds them, and Chrome traces. */
@NullMarked
package dev.homefree.bench.report.picture;

import org.jspecify.annotations.NullMarked;
