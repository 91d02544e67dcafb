package dev.homefree.bench.run.scheme;

import dev.homefree.machine.Profile;

/** The values of {@code --profile}. */
public enum ProfileKind {
  HASWELL,
  XEON,
  IDEAL;

  Profile profile() {
    return switch (this) {
      case HASWELL -> Profile.haswell();
      case XEON -> Profile.xeon();
      case IDEAL -> Profile.ideal();
    };
  }
}
