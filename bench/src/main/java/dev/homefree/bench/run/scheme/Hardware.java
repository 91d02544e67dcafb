package dev.homefree.bench.run.scheme;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.input.TextInput;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.ChunkPolicy;
import dev.homefree.machine.LockBuilder;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import java.io.File;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * A value of {@code --profile}, with what {@code --set} changes in it. A scheme keeps only the
 * settings that bear on it, so that two which behave alike are equal.
 *
 * @param name what rows call it: the profile's name, or its file's
 * @param base the named profile that it starts from
 */
public record Hardware(String name, String base, Map<String, String> settings)
    implements Serializable {
  public static final Hardware HASWELL = new Hardware("haswell");

  public Hardware(String name) {
    this(name, name, Map.of());
  }

  /** Takes a profile's name or its file's. */
  public static Hardware parse(String text) {
    try {
      return new Hardware(Names.choose("--profile", text, Profile.names(), name -> name));
    } catch (UsageException refusal) {
      if (!new File(text).exists()) {
        throw new UsageException(refusal.getMessage() + "; nor is there such a file");
      }
      return TextInput.read(Path.of(text), input -> read(text, input));
    }
  }

  private static Hardware read(String file, TextInput input) {
    String base = HASWELL.base;
    Map<String, String> settings = new TreeMap<>();
    while (input.nextLine()) {
      String[] sides = input.text().split("=", 2);
      try {
        if (sides.length < 2) {
          throw new UsageException("expected KEY=VALUE, but found " + input.quoted(0));
        } else if (sides[0].strip().equals("base")) {
          base = Names.choose("base", sides[1], Profile.names(), name -> name);
        } else if (settings.put(Keys.check(sides[0].strip()), sides[1].strip()) != null) {
          throw new UsageException(sides[0].strip() + " is given twice");
        }
        new Hardware(file, base, settings).checkValues();
      } catch (UsageException refusal) {
        throw input.error(String.valueOf(refusal.getMessage()));
      }
    }
    return new Hardware(file, base, settings);
  }

  public Hardware with(String key, String value) {
    Map<String, String> changed = new TreeMap<>(settings);
    changed.put(key, value.strip());
    Hardware hardware = new Hardware(name, base, changed);
    hardware.checkValues();
    return hardware;
  }

  /** Refuses a value that is wrong whatever the others are. */
  private void checkValues() {
    apply(Keys.OF_PROFILE, Profile.builder(name));
    adjust(ChunkPolicy.bulk());
    Machine machine = Machine.builder().build();
    adjust(machine.loopBuilder());
    for (Scheme scheme : List.of(Scheme.HLE_SCM, Scheme.SLE)) {
      forLock(scheme).adjust(machine.lockBuilder(scheme, BaseLock.ttas()));
    }
  }

  public Profile profile() {
    Profile.Builder builder = apply(Keys.OF_PROFILE, Profile.named(base).toBuilder(name));
    try {
      return builder.build();
    } catch (IllegalStateException e) {
      throw new UsageException(
          "cost.request must not be above cost.transfer, of which it is a part");
    }
  }

  LockBuilder adjust(LockBuilder lock) {
    return apply(Keys.OF_LOCKS, lock);
  }

  ChunkPolicy adjust(ChunkPolicy policy) {
    return apply(Keys.OF_CHUNKS, policy);
  }

  LoopBuilder adjust(LoopBuilder loop) {
    return apply(Keys.OF_LOOPS, loop);
  }

  private <B> B apply(List<Key<B>> keys, B target) {
    B changed = target;
    for (Key<B> key : keys) {
      String value = settings.get(key.name());
      changed = value == null ? changed : key.set(changed, value);
    }
    return changed;
  }

  public Hardware alone() {
    return keeping(key -> false);
  }

  Hardware forChunks() {
    return keeping(key -> key.startsWith("chunk."));
  }

  Hardware forLoops() {
    return keeping(key -> key.startsWith("tls."));
  }

  Hardware forLock(Scheme scheme) {
    List<String> used =
        switch (scheme) {
          case HLE_SCM, SLR_SCM -> List.of("lock.retries", "lock.auxiliary-locks");
          case SLR -> List.of("lock.retries");
          case SLE -> List.of("lock.retries", "lock.write-buffer-lines");
          default -> List.of();
        };
    return keeping(used::contains);
  }

  private Hardware keeping(Predicate<String> besidesTheProfile) {
    Map<String, String> kept = new TreeMap<>(settings);
    kept.keySet()
        .removeIf(
            key ->
                !besidesTheProfile.test(key)
                    && Keys.OF_PROFILE.stream().noneMatch(own -> own.name().equals(key)));
    return new Hardware(name, base, kept);
  }
}
