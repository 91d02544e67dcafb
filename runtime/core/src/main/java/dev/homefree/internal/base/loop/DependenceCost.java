package dev.homefree.internal.base.loop;

import dev.homefree.Dependence;

/** What the dependences through one cell, array or field have cost so far. */
public record DependenceCost(String name, String location, long squashes, long lostTime)
    implements Dependence {
  DependenceCost plus(DependenceCost later) {
    return new DependenceCost(
        name, later.location, squashes + later.squashes, lostTime + later.lostTime);
  }
}
