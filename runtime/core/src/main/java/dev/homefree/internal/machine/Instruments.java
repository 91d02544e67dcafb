package dev.homefree.internal.machine;

import dev.homefree.AbortCause;
import dev.homefree.TxObject;
import dev.homefree.internal.memory.Slot;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A processor's optional equipment: injected aborts and the trace of its accesses. */
final class Instruments {
  private final Processor processor;
  private final boolean tracing;
  private final Queue<Injection> pending = new ArrayDeque<>();
  private final Set<Touch> touched = new HashSet<>();

  private @Nullable Injection armed;
  private int accesses;

  /** The access in progress; null unless tracing. */
  private @Nullable Touch touch;

  Instruments(Processor processor) {
    this.processor = processor;
    this.tracing = processor.board.tracing;
  }

  void inject(AbortCause cause, int access) {
    processor.board.keptAlive.add(processor);
    pending.add(new Injection(cause, access));
  }

  void beginTransaction() {
    if (!pending.isEmpty()) {
      armed = pending.remove();
      accesses = 0;
      if (pending.isEmpty()) {
        processor.board.keptAlive.remove(processor);
      }
    }
  }

  void announce(Slot slot, Object base, int index, long address, boolean write) {
    if (tracing) {
      touch = new Touch(address, slot.describe(base, index), write);
    }
  }

  void announceAtomic(TxObject cell) {
    if (tracing) {
      touch = new Touch(cell.address(), cell.toString(), true);
    }
  }

  void resume(@Nullable Touch interrupted) {
    touch = interrupted;
  }

  @Nullable Touch touch() {
    return touch;
  }

  void afterAccess() {
    if (touch != null) {
      touched.add(touch);
    }
    if (armed != null && ++accesses == armed.access()) {
      throw processor.abort(armed.cause());
    }
  }

  void beforeCommit() {
    if (armed != null) {
      throw processor.abort(armed.cause());
    }
  }

  @Nullable Conflict conflictWith(@Nullable Note requestor) {
    return requestor instanceof Touch theirs ? Conflict.between(theirs, touched) : null;
  }

  void endTransaction() {
    if (armed != null) {
      armed = null;
    }
    if (tracing) {
      touched.clear();
    }
  }

  private record Injection(AbortCause cause, int access) {}
}
