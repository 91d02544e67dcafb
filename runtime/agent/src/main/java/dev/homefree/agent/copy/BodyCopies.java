package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;

import dev.homefree.agent.boot.Hooks;
import dev.homefree.agent.boot.LoopCode;
import java.lang.invoke.MethodHandle;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The copies behind one class of loop body, which owns them. They are made anew after any
 * redefinition.
 */
public final class BodyCopies extends LoopCode {
  /** The copies of one era. */
  private record Generation(Object era, Copies copies, MethodHandle entry) {}

  private final Class<?> body;
  private final Consumer<Runnable> keeper;
  private final Supplier<Copier> copier;
  private final AtomicInteger pending = new AtomicInteger();

  /** Written by the keeper; it publishes the copies to helpers. */
  private volatile @Nullable Generation generation;

  /**
   * Makes none yet.
   *
   * @param copier is asked only on the keeper's thread
   */
  public BodyCopies(Class<?> body, Consumer<Runnable> keeper, Supplier<Copier> copier) {
    this.body = body;
    this.keeper = keeper;
    this.copier = copier;
  }

  @Override
  protected @Nullable MethodHandle entry() {
    Generation current = generation;
    if (current != null && current.era() == Hooks.era) {
      return current.entry();
    }
    if (!isPending()) {
      later(this::generate);
    }
    return null;
  }

  @Override
  protected boolean isPending() {
    return pending.get() > 0;
  }

  @Override
  protected String nameOf(int site) {
    return Objects.requireNonNull(generation).copies().nameOf(site);
  }

  private void later(Runnable work) {
    pending.incrementAndGet();
    boolean submitted = false;
    try {
      keeper.accept(
          () -> {
            try {
              work.run();
            } finally {
              pending.decrementAndGet();
            }
          });
      submitted = true;
    } finally {
      if (!submitted) {
        pending.decrementAndGet();
      }
    }
  }

  private void generate() {
    Object era = Hooks.era;
    Copies copies = new Copies(copier.get(), Discipline.LOOPED, body, this::later);
    Member accept = new Member(IntConsumer.class, "accept", "(I)V", ACC_PUBLIC | ACC_ABSTRACT);
    generation =
        new Generation(
            era, copies, copies.callees().linkTo(accept, INVOKEINTERFACE).dynamicInvoker());
  }
}
