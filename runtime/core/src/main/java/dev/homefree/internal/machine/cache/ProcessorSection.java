package dev.homefree.internal.machine.cache;

import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;

/** A section that stands for no lock, and keeps a core for as long as an attempt lasts. */
public abstract class ProcessorSection extends Section {
  protected final Processor processor;
  protected final MachineTx tx;

  protected ProcessorSection(ThreadState state, Processor processor) {
    super(state, state.innermost());
    this.processor = processor;
    this.tx = MachineTx.of(processor, state);
  }

  @Override
  protected final void abandon() {
    processor.recover();
    tx.expire();
    processor.lease().leaveSection();
  }

  @Override
  public final SectionAccess access() {
    return tx;
  }
}
