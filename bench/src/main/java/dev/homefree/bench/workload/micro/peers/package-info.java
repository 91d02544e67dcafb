/** The red-black tree under the JDK's locks and other transactional memories. */
@NullMarked
package dev.homefree.bench.workload.micro.peers;

import org.jspecify.annotations.NullMarked;
