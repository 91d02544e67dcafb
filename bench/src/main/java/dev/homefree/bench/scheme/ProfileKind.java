package dev.homefree.bench.scheme;

import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;

/** The values of {@code --profile}. */
public enum ProfileKind {
  HASWELL,
  XEON,
  IDEAL;

  Machine newMachine(long seed, boolean traceConflicts) {
    return Machine.builder().profile(profile()).seed(seed).traceConflicts(traceConflicts).build();
  }

  private Profile profile() {
    return switch (this) {
      case HASWELL -> Profile.haswell();
      case XEON -> Profile.xeon();
      case IDEAL -> Profile.ideal();
    };
  }
}
