/** Rewrites the included classes as they load. It never loads a class of the application's. */
@NullMarked
package dev.homefree.agent.weave;

import org.jspecify.annotations.NullMarked;
