package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.HotLine;
import dev.homefree.Layout;
import dev.homefree.Tx;
import dev.homefree.TxIntArray;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.testing.Intruder;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Conflicts are reported by line, by name and by kind. */
class HotLinesTest {
  private final Layout line = new Layout(64);
  private final TxLong hits = line.place(0, new TxLong("hits", 0));
  private final TxLong misses = line.place(8, new TxLong("misses", 0));

  private Machine machine;
  private ElidedLock lock;

  private void build(Profile profile, boolean tracing) {
    machine = Machine.builder().profile(profile).traceConflicts(tracing).build();
    lock = machine.newLock(Scheme.HLE_SCM, BaseLock.ttas()).named("cache");
  }

  private void collide(Consumer<Tx> victim, Consumer<Tx> requestor) {
    Intruder intruder = new Intruder(() -> requestor.accept(machine.tx()));
    lock.run(
        tx -> {
          victim.accept(tx);
          intruder.strike();
        });
  }

  @Test
  void trueAndFalseSharingAreToldApart() {
    build(Profile.ideal(), true);
    TxIntArray table = new TxIntArray("table", 100);
    collide(hits::get, tx -> hits.set(tx, 1));
    collide(hits::get, tx -> misses.set(tx, 1));
    collide(tx -> hits.set(tx, 2), misses::get);
    collide(tx -> table.get(tx, 40), tx -> table.set(tx, 40, 1));

    assertThat(lock.hotLines())
        .map(hot -> List.of(hot.names(), hot.trueSharing(), hot.falseSharing(), hot.aliasing()))
        .containsExactly(
            List.of(List.of("hits", "misses"), 1L, 2L, 0L),
            List.of(List.of("table[40]"), 1L, 0L, 0L));
    assertThat(lock.hotLines().get(0).address()).isEqualTo(hits.address());
    assertThat(lock.report())
        .startsWith("cache (hle-scm): 4 sections, 2.00 attempts")
        .contains("hits, misses");
  }

  @Test
  void aSaturatedSignatureShowsAsAliasing() {
    build(
        Profile.builder("tiny").signatureBits(64).spuriousAbortRate(0).evictionAbortRate(0).build(),
        true);
    TxLongArray big = new TxLongArray(8 * 4096);
    lock.run(hits::get);
    collide(tx -> IntStream.range(0, 4096).forEach(i -> big.get(tx, 8 * i)), tx -> hits.set(tx, 1));

    assertThat(lock.hotLines())
        .map(hot -> List.of(hot.names(), hot.aliasing()))
        .containsExactly(List.of(List.of("hits"), 1L));
  }

  @Test
  void aRealAcquisitionShowsOnTheLocksOwnWord() {
    build(Profile.ideal(), true);
    collide(hits::get, tx -> lock.run(Tx::irrevocable));

    assertThat(lock.hotLines()).flatMap(HotLine::names).containsExactly("ttas.word");
  }

  @Test
  void nothingIsKeptUnlessAskedFor() {
    build(Profile.ideal(), false);
    collide(hits::get, tx -> hits.set(tx, 1));

    assertThat(lock.statistics().aborts()).isEqualTo(1);
    assertThat(lock.hotLines()).isEmpty();
  }
}
