/** The red-black tree under the JDK's locks and other transactional memories. */
@NullMarked
package dev.homefree.bench.peers;

import org.jspecify.annotations.NullMarked;
