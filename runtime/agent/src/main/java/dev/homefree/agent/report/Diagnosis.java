package dev.homefree.agent.report;

import dev.homefree.agent.boot.Outcome;
import dev.homefree.agent.setup.Scope;
import java.util.List;
import java.util.Optional;

/** Why few of a lock's sections were elided, in plain words, and what to try. */
record Diagnosis(String reason, String advice) {
  private static final String SPLIT = "split the lock, or use a concurrent data structure";

  /** By something that a refusal says, what to try. The first that matches is given. */
  private static final List<Diagnosis> ADVICE =
      List.of(
          new Diagnosis("which is excluded", "remove that class from exclude"),
          new Diagnosis("other programs", "give the JVM two processors or more"),
          new Diagnosis("another agent", "keep the other agent away from that class"),
          new Diagnosis("throws", "let the common case finish without an exception"),
          new Diagnosis("writes volatile", "count or publish outside the section"),
          new Diagnosis("Unsafe", "update atomics and concurrent collections outside the section"),
          new Diagnosis(
              "volatile", "read the volatile data outside the section, or under a read lock"),
          new Diagnosis("clock", "read the clock before taking the lock"),
          new Diagnosis("other lock", "take the other lock outside this one"),
          new Diagnosis(
              "waits", "keep waiting and signalling apart from the sections that only read"),
          new Diagnosis(
              "writes",
              "keep the common case free of writes, such as counters and LRU order; or " + SPLIT),
          new Diagnosis("calls", "make that call outside the section"));

  static Diagnosis of(LockAccount lock, List<SectionAccount> sections, Scope scope) {
    String refusal = lock.refusal;
    if (refusal != null) {
      return new Diagnosis(
          refusal,
          refusal.contains("not included")
              ? "add the calling package to include"
              : adviceFor(refusal));
    }
    return Finding.longestWait(lock)
        .flatMap(wait -> ofScope(wait, scope))
        .orElseGet(() -> lock.wasHot ? ofHot(lock, sections) : ofCold(lock));
  }

  private static Diagnosis ofHot(LockAccount lock, List<SectionAccount> sections) {
    long elided = Finding.sum(sections, Outcome.ELIDED, Outcome.DELAYED);
    long refused = Finding.sum(sections, Outcome.WROTE, Outcome.REFUSED);
    long collided = Finding.sum(sections, Outcome.COLLIDED);
    Optional<String> commonest = Finding.reasons(sections).keySet().stream().findFirst();
    if (commonest.isPresent() && refused >= collided && 4 * refused > elided) {
      return new Diagnosis(
          "a section needs the lock when it " + commonest.get(), adviceFor(commonest.get()));
    }
    if (4 * collided > elided) {
      return new Diagnosis(
          "other threads hold the lock too often for readers to finish",
          "shorten or batch the writes; or " + SPLIT);
    }
    return lock.futile || elided > Finding.sum(sections, Outcome.UNREADY) * 4
        ? new Diagnosis(
            "eliding it was timed, and was no faster than taking it",
            "nothing, unless the wait is long; then " + SPLIT)
        : new Diagnosis(
            "the contention ended before the agent was ready", "run the program for longer");
  }

  /** Returns nothing if threads wait in code that the agent may speculate in. */
  private static Optional<Diagnosis> ofScope(LockAccount.Wait wait, Scope scope) {
    Diagnosis found = null;
    String name = wait.className().replace('.', '/');
    if (wait.inJdk() && !scope.isSynchronizedCollection(name)) {
      found =
          new Diagnosis(
              "the JDK takes it, in " + wait.className() + ", where the agent does not speculate",
              "share that object among fewer threads");
    } else if (scope.excludes(name)) {
      found = new Diagnosis(wait.className() + " is excluded", "remove it from exclude");
    } else if (!wait.inJdk() && !scope.includesApplication(name)) {
      int end = wait.className().lastIndexOf('.');
      found =
          new Diagnosis(
              wait.className() + " is not included",
              "add include=" + (end < 0 ? wait.className() : wait.className().substring(0, end)));
    }
    return Optional.ofNullable(found);
  }

  private static Diagnosis ofCold(LockAccount lock) {
    LockAccount.Wait wait = Finding.longestWait(lock).orElse(null);
    if (wait == null) {
      return new Diagnosis("it was hardly contended", "nothing");
    } else if (lock.type.contains("ReadWriteLock") && wait.exclusive()) {
      return new Diagnosis(
          "threads wait for its write lock, which is never elided",
          "take the read lock where a section only reads");
    } else if (lock.type.endsWith("StampedLock")) {
      return new Diagnosis("the agent does not elide a StampedLock", "use its optimistic reads");
    }
    return new Diagnosis(
        "it changes hands too seldom for elision to pay",
        "nothing, unless the wait is long; then move slow work, such as I/O, out of the section");
  }

  private static String adviceFor(String refusal) {
    return ADVICE.stream()
        .filter(each -> refusal.contains(each.reason()))
        .map(Diagnosis::advice)
        .findFirst()
        .orElse(SPLIT);
  }
}
