package dev.homefree.trials.library;

import dev.homefree.trials.Load;
import org.togglz.core.Feature;
import org.togglz.core.context.FeatureContext;
import org.togglz.core.context.StaticFeatureManagerProvider;
import org.togglz.core.manager.FeatureManager;
import org.togglz.core.manager.FeatureManagerBuilder;
import org.togglz.core.repository.FeatureState;

/** Static synchronized methods read a {@code WeakHashMap}. Reported in togglz issue 158. */
public final class TogglzFeatures implements Load {
  private enum Switch implements Feature {
    DARK_MODE,
    BETA
  }

  public TogglzFeatures() {
    FeatureManager manager = new FeatureManagerBuilder().featureEnum(Switch.class).build();
    for (Switch each : Switch.values()) {
      manager.setFeatureState(new FeatureState(each, each == Switch.BETA));
    }
    StaticFeatureManagerProvider.setFeatureManager(manager);
  }

  @Override
  public long run(int thread, int turn) {
    boolean beta = turn % 2 == 0;
    return Load.expect(
        FeatureContext.getFeatureManager().isActive(beta ? Switch.BETA : Switch.DARK_MODE), beta);
  }
}
