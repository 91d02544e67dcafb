package dev.homefree.internal.machine.cache;

import dev.homefree.AbortCause;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.OutOfLine;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * A handle whose accesses go through a processor. A thread's several handles share its processor.
 */
public sealed class MachineTx extends SectionAccess {

  private final Processor processor;
  private final LoadStoreUnit memory;

  /** A section that holds its lock outlives any transaction that aborts inside it. */
  private boolean holding;

  public static MachineTx of(Processor processor, ThreadState state) {
    if (processor.board.timing == null) {
      return new Shortlisting(processor, state);
    }
    return processor.instruments.isLogging()
        ? new Logging(processor, state)
        : new MachineTx(processor, state);
  }

  private MachineTx(Processor processor, ThreadState state) {
    super(state);
    this.processor = processor;
    this.memory = processor.memory;
  }

  public Processor processor() {
    return processor;
  }

  public void open() {
    holding = false;
    track();
  }

  @Override
  public void beginHolding() {
    holding = true;
    track();
  }

  public boolean isHolding() {
    return holding;
  }

  @Override
  public boolean isSpeculative() {
    checkUsable();
    return processor.inTransaction() || processor.isDoomed();
  }

  @Override
  public void irrevocable() {
    if (isSpeculative()) {
      processor.expose();
    }
  }

  @Override
  public boolean isDoomed() {
    return !holding && processor.isDoomed();
  }

  @Override
  public boolean hasBufferedWrites() {
    return processor.hasWritten();
  }

  @Override
  public void doom(AbortCause cause) {
    processor.doom(cause);
  }

  @Override
  protected Abort abortExplicitly(int code) {
    return processor.abort(Status.aborted(AbortCause.EXPLICIT, code, processor.isNested()));
  }

  @Override
  protected void announce(Slot slot, Object base, int index, long address) {
    processor.instruments.announce(slot, base, index, address, false);
  }

  @Override
  protected boolean confirmLoad(long address) {
    return memory.confirmLoad(address);
  }

  @Override
  protected void prepareLoad(long address) {
    memory.prepareLoad(address);
  }

  @Override
  public void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    processor.instruments.announce(slot, base, index, address, true);
    memory.store(slot, base, index, address, bits, ref);
  }

  @Override
  protected WriteBuffer writes() {
    return processor.writes;
  }

  /** Writes an explorer's trace. A class of its own, so that other machines pay nothing for it. */
  private static final class Logging extends MachineTx {
    Logging(Processor processor, ThreadState state) {
      super(processor, state);
    }

    @Override
    public long loadBits(Slot slot, Object base, int index, long address, long justRead) {
      long value = super.loadBits(slot, base, index, address, justRead);
      processor().instruments.log("loads", base, value, null);
      return value;
    }

    @Override
    public <T extends @Nullable Object> T loadRef(
        Slot slot, Object base, int index, long address, T justRead) {
      T value = super.loadRef(slot, base, index, address, justRead);
      processor().instruments.log("loads", Instruments.describe(value));
      return value;
    }

    @Override
    public void store(
        Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
      super.store(slot, base, index, address, bits, ref);
      processor().instruments.log("stores", base, bits, ref);
    }
  }

  /** For a free-running machine, where most loads need only the {@link Shortlist}. */
  private static final class Shortlisting extends MachineTx {
    private static MethodHandle missedBits =
        OutOfLine.method(
            MethodHandles.lookup(),
            Access.class,
            "loadBits",
            MethodType.methodType(
                long.class, Slot.class, Object.class, int.class, long.class, long.class));
    private static MethodHandle missedRef =
        OutOfLine.method(
            MethodHandles.lookup(),
            Access.class,
            "loadRef",
            MethodType.methodType(
                Object.class, Slot.class, Object.class, int.class, long.class, Object.class));

    Shortlisting(Processor processor, ThreadState state) {
      super(processor, state);
    }

    @Override
    public long loadBits(Slot slot, Object base, int index, long address, long justRead) {
      if (confirmsAtOnce(address)) {
        return justRead;
      }
      try {
        return (long) missedBits.invokeExact(this, slot, base, index, address, justRead);
      } catch (Throwable thrown) {
        throw OutOfLine.unchecked(thrown);
      }
    }

    @Override
    @SuppressWarnings("unchecked") // A location only ever holds its own type.
    public <T extends @Nullable Object> T loadRef(
        Slot slot, Object base, int index, long address, T justRead) {
      if (confirmsAtOnce(address)) {
        return justRead;
      }
      try {
        return (T) missedRef.invokeExact(this, slot, base, index, address, justRead);
      } catch (Throwable thrown) {
        throw OutOfLine.unchecked(thrown);
      }
    }

    @Override
    public boolean confirmsAtOnce(long address) {
      return processor().confirmShortlisted(address);
    }
  }
}
