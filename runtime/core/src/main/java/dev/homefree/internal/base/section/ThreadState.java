package dev.homefree.internal.base.section;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Padding;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A thread's open sections, whatever their engines, with their pending effects. Confined to it. */
public final class ThreadState extends Padding {
  private static final PerThread<ThreadState> CURRENT = new PerThread<>(ThreadState::new);

  private final Tallies tallies = Tallies.register(this);
  private final List<Runnable> effects = new ArrayList<>();

  private int depth;

  /** The list's size, which every section asks for. */
  private int effectCount;

  /** Stale at depth zero: leaving it saves the next section a reference store and its barrier. */
  private @Nullable Section innermost;

  private ThreadState() {}

  public static ThreadState current() {
    return CURRENT.get();
  }

  public boolean isInSection() {
    return depth > 0;
  }

  public @Nullable Section innermost() {
    return depth > 0 ? innermost : null;
  }

  public Tally tallyOf(LockCore lock) {
    return tallies.of(lock);
  }

  /** Queues an effect, or runs it now if no section is open. */
  public void afterCommit(Runnable action) {
    requireNonNull(action, "action");
    if (depth > 0) {
      effects.add(action);
      effectCount++;
    } else {
      action.run();
    }
  }

  /**
   * Readies the thread for something that cannot be undone, such as taking a lock.
   *
   * @param ownDrivers how many of the caller's own retry loops are on the stack
   */
  public void stopSpeculating(int ownDrivers) {
    Section section = innermost();
    if (section == null) {
      return;
    }
    if (!section.access().isSpeculative()) {
      section.access().beforeBypass();
      return;
    }
    try {
      section.access().irrevocable();
    } catch (Abort abort) {
      if (!Bystanders.standBeforeDriver(ownDrivers)) {
        throw abort;
      }
    }
  }

  /** Returns whether a live section on this thread holds, or seems to hold, the lock. */
  boolean isInside(LockCore lock) {
    for (Section section = innermost(); section != null; section = section.enclosing) {
      if (section.holds(lock)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether every open section is on this lock. */
  public boolean isOnlyInside(LockCore lock) {
    return sectionsInside(lock) == depth;
  }

  int sectionsInside(LockCore lock) {
    int count = 0;
    for (Section section = innermost(); section != null; section = section.enclosing) {
      if (section.holds(lock)) {
        count++;
      }
    }
    return count;
  }

  void push(Section section) {
    if (innermost != section) {
      innermost = section;
    }
    depth++;
  }

  /** Closes the section, and first any inner one that a stack overflow kept from closing. */
  void pop(Section section) {
    while (innermost != section) {
      Section abandoned = requireNonNull(innermost);
      innermost = abandoned.enclosing;
      depth--;
      abandoned.abandon();
    }
    if (--depth > 0) {
      innermost = section.enclosing;
    }
  }

  /** Runs the action as if the thread were in no section. */
  public void runOutsideSections(Runnable action) {
    List<Runnable> pending = takeEffects(0);
    Section open = innermost;
    int openDepth = depth;
    depth = 0;
    try {
      action.run();
    } finally {
      depth = openDepth;
      innermost = open;
      effects.addAll(pending);
      effectCount = effects.size();
    }
  }

  public int effectCount() {
    return effectCount;
  }

  /** Removes and returns the effects queued since there were {@code mark} of them. */
  public List<Runnable> takeEffects(int mark) {
    List<Runnable> queued = effects.subList(mark, effects.size());
    List<Runnable> taken = List.copyOf(queued);
    queued.clear();
    effectCount = mark;
    return taken;
  }
}
