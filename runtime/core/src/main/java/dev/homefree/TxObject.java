package dev.homefree;

import dev.homefree.internal.base.memory.Addresses;
import dev.homefree.internal.base.memory.OutOfLine;
import dev.homefree.internal.base.memory.VarHandles;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;

/**
 * An object with a simulated address: a cell, an array, or your own class whose fields are reached
 * through field handles.
 *
 * <p>Unless a {@link Layout} places it, an object gets cache lines of its own, next in line, when
 * its address is first needed. Field handles also work on classes that do not extend this one, but
 * their addresses come from identity hashes, so they differ from run to run.
 */
public abstract class TxObject {
  private static final VarHandle WORD = VarHandles.field(MethodHandles.lookup(), "word", int.class);

  private static MethodHandle assignWord =
      OutOfLine.method(
          MethodHandles.lookup(), TxObject.class, "assignWord", MethodType.methodType(int.class));

  /**
   * The address in eight-byte words, or zero. Set once, by CAS; it publishes nothing else, so a
   * racy read is safe. An int fits in the gap that follows the object header.
   */
  private int word;

  protected TxObject() {}

  /** Returns the simulated byte address. */
  public final long address() {
    int assigned = word;
    return Addresses.ofWord(assigned != 0 ? assigned : assignWordOutOfLine());
  }

  private int assignWordOutOfLine() {
    try {
      return (int) assignWord.invokeExact(this);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  @SuppressWarnings("UnusedMethod") // Called through its handle.
  private int assignWord() {
    int fresh = reserveWord();
    int witness = (int) WORD.compareAndExchange(this, 0, fresh);
    return witness == 0 ? fresh : witness;
  }

  int reserveWord() {
    return Addresses.reserve(simulatedBytes());
  }

  long simulatedBytes() {
    return FieldLayout.sizeOf(getClass());
  }

  /** Returns false if the object has an address already. */
  boolean placeAt(int placed) {
    return WORD.compareAndSet(this, 0, placed);
  }
}
