package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import programs.Idioms;
import programs.Readers;

/** What the agent elides, with nobody vouching. */
@Timeout(120)
class ReachIT {
  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void everyWayOfLocking(Jdk jdk) {
    jdk.same("POLLING", Idioms.class)
        .assertMostlyElided(
            "Idioms.inMethod",
            "Idioms.inStaticMethod",
            "Idioms.inBlock",
            "SynchronizedMap.get",
            "SynchronizedList.get",
            "Vector.elementAt",
            "Idioms.inHashtable",
            "Idioms.inHashtableAsMap",
            "Idioms.inSubclass",
            "Idioms.inReadLock",
            "Idioms.inInterruptibly",
            "Idioms.inTry",
            "Idioms.inTimedTry",
            "Idioms.inHelpers",
            "Idioms.inSeveral",
            "Idioms.inSecondLock");
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void whatRealSectionsDo(Jdk jdk) {
    jdk.same("POLLING", Readers.class)
        .assertMostlyElided(
            "Readers.inReferences",
            "Readers.inConcurrentMap",
            "Readers.inThreadLocal",
            "Readers.inAtomics",
            "Readers.inNatives",
            "Readers.inCopies",
            "Readers.inSilentStores",
            "Readers.inRecordKeys");
  }

  @Test
  void theWholeApplicationWhenNothingIsIncluded() {
    Jdk.CURRENT
        .pinned("POLLING", "", Jdk.command(Idioms.class))
        .assertMostlyElided("Idioms.inMethod", "Vector.elementAt");
  }

  @Test
  void nothingOutsideWhatIsIncluded() {
    Run run = Jdk.CURRENT.pinned("POLLING", "include=programs.Stage", Jdk.command(Idioms.class));

    assertThat(run.output()).contains("vector: 5");
    assertThat(run.err()).contains("not included").doesNotContainPattern("elided [1-9]");
  }
}
