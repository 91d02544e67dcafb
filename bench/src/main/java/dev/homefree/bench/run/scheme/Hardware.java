package dev.homefree.bench.run.scheme;

import dev.homefree.bench.Names;
import dev.homefree.machine.Profile;
import java.io.Serializable;

/** A value of {@code --profile}. */
public record Hardware(String name) implements Serializable {
  public static final Hardware HASWELL = new Hardware("haswell");
  public static final Hardware XEON = new Hardware("xeon");

  public static Hardware parse(String text) {
    return new Hardware(Names.choose("--profile", text, Profile.names(), name -> name));
  }

  public Profile profile() {
    return Profile.named(name);
  }
}
