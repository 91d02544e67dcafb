package dev.homefree.internal.machine.elision;

import dev.homefree.internal.machine.cache.Extension;

/**
 * Rajwar and Goodman's SLE. The paper leaves its predictor's update rule open; this one is a
 * saturating counter per lock, which at zero still lets an occasional section try.
 */
public final class PredictedElision implements ElisionPolicy {
  private static final int FULL_CONFIDENCE = 3;
  private static final int DECLINES_PER_TRY = 16;

  private final int restartThreshold;
  private final int writeBufferLines;

  /**
   * Up to full confidence; below one, counts the sections declined. Only advice: it orders nothing,
   * and a lost update does no harm.
   */
  private volatile int confidence = FULL_CONFIDENCE;

  public PredictedElision(int restartThreshold, int writeBufferLines) {
    this.restartThreshold = restartThreshold;
    this.writeBufferLines = writeBufferLines;
  }

  @Override
  public void enter(MachineSection section) {
    int predicted = confidence;
    if (section.aborts() == 0 && predicted <= 0 && predicted > -DECLINES_PER_TRY) {
      confidence = predicted - 1;
      section.acquire();
    } else if (section.needsLock() || section.aborts() > restartThreshold) {
      confidence = Math.max(0, predicted - 1);
      section.acquire();
    } else {
      section.beginSubscribed();
      section.processor().extend(new UpgradeOnOverflow(section));
    }
  }

  @Override
  public void commit(MachineSection section) {
    section.processor().commit();
    reward();
  }

  private void reward() {
    int predicted = confidence;
    if (predicted < FULL_CONFIDENCE) {
      confidence = Math.max(0, predicted) + 1;
    }
  }

  private final class UpgradeOnOverflow implements Extension {
    private final MachineSection section;

    UpgradeOnOverflow(MachineSection section) {
      this.section = section;
    }

    @Override
    public int writeBufferLines() {
      return writeBufferLines;
    }

    @Override
    public boolean commitAsOwner() {
      boolean upgraded = section.tryUpgrade();
      if (upgraded) {
        reward();
      }
      return upgraded;
    }
  }
}
