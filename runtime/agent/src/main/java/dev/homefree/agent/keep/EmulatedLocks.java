package dev.homefree.agent.keep;

import static java.util.Objects.requireNonNull;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.agent.boot.Emulator;
import dev.homefree.agent.setup.Options;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import java.util.List;
import java.util.Locale;

/** Gives each hot lock a twin on the machine that the options describe. */
final class EmulatedLocks {
  private static final int WORDS = 1 << 18;
  private static final int WORDS_IN_A_LINE = 8;

  private final Options options;
  private final Machine machine;

  /** Stands for the heap. An object starts on a line that its identity hash picks. */
  private final TxLongArray memory = TxLongArray.wrap(new long[WORDS]);

  EmulatedLocks(Options options) {
    this.options = options;
    this.machine = Machine.builder().profile(profile()).build();
  }

  Emulator newLock() {
    Scheme scheme = Scheme.valueOf(options.scheme().toUpperCase(Locale.ROOT).replace('-', '_'));
    ElidedLock twin = machine.newLock(scheme, baseLock());
    return accesses -> twin.call(tx -> replay(tx, accesses));
  }

  private boolean replay(Tx tx, List<Emulator.Access> accesses) {
    for (Emulator.Access access : accesses) {
      long word =
          (long) System.identityHashCode(access.base()) * WORDS_IN_A_LINE
              + access.offset() / Long.BYTES;
      int index = (int) (word % WORDS);
      if (access.write()) {
        memory.set(tx, index, word);
      } else {
        memory.get(tx, index);
      }
    }
    return tx.isSpeculative();
  }

  private Profile profile() {
    return switch (requireNonNull(options.machine())) {
      case "xeon" -> Profile.xeon();
      case "ideal" -> Profile.ideal();
      default -> Profile.haswell();
    };
  }

  private BaseLock baseLock() {
    return switch (options.lock()) {
      case "mcs" -> BaseLock.mcs();
      case "ticket" -> BaseLock.ticket();
      case "clh" -> BaseLock.clh();
      default -> BaseLock.ttas();
    };
  }
}
