package dev.homefree.internal.machine.cache;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.Tx;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An RTM transaction: one attempt, with no retry and no lock. */
public final class TransactionSection extends ProcessorSection {
  private Status status = Status.COMMITTED;

  private TransactionSection(ThreadState state, Processor processor) {
    super(state, processor);
  }

  public static Status execute(Board board, Consumer<? super Tx> body) {
    ThreadState state = ThreadState.current();
    Processor processor = board.cpu().processor();
    if (processor.inTransaction() || processor.isDoomed()) {
      nest(processor, requireNonNull(state.innermost()).access(), body);
      return Status.COMMITTED;
    }
    state.stopSpeculating(0);
    TransactionSection section = new TransactionSection(state, processor);
    try {
      section.run(body);
    } catch (Abort abort) {
      if (section.status.committed()) {
        throw abort;
      }
    }
    return section.status;
  }

  private static void nest(Processor processor, SectionAccess tx, Consumer<? super Tx> body) {
    processor.begin();
    try {
      body.accept(tx);
    } catch (Throwable thrown) {
      tx.doom(AbortCause.EXCEPTION);
      throw thrown;
    }
    processor.commit();
  }

  @Override
  protected Tx begin() {
    processor.lease().enterSection();
    try {
      processor.begin();
    } catch (Abort noCore) {
      status = processor.recover();
      processor.lease().leaveSection();
      throw noCore;
    }
    tx.open();
    return tx;
  }

  @Override
  protected boolean end(@Nullable Throwable thrown) {
    processor.checkForDamage(thrown);
    try {
      if (thrown != null) {
        throw processor.abort(AbortCause.EXCEPTION);
      }
      processor.commit();
    } catch (Abort abort) {
      status = processor.recover();
      discardEffects();
      // Only an exception that was itself the cause gets out; any other is the abort in disguise.
      if (thrown != null && status.cause() != AbortCause.EXCEPTION) {
        throw abort;
      }
    } finally {
      abandon();
    }
    return true;
  }
}
