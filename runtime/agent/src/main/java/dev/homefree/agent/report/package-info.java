/** The sections that the weaver found, and what became of them. */
@NullMarked
package dev.homefree.agent.report;

import org.jspecify.annotations.NullMarked;
