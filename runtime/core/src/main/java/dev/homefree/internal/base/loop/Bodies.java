package dev.homefree.internal.base.loop;

import dev.homefree.Epoch;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The user's functions as bodies. */
public final class Bodies {
  private Bodies() {}

  public record Range(ObjIntConsumer<? super Epoch> action) implements Body {
    @Override
    public void run(Epoch epoch, long index) {
      action.accept(epoch, (int) index);
    }

    @Override
    public void runAlone(SoloEpoch epoch, long from, long end) {
      Driver.of(action).range(action, epoch, (int) from, (int) end);
    }
  }

  public record Items<T extends @Nullable Object>(
      List<T> items, BiConsumer<? super Epoch, ? super T> action) implements Body {
    @Override
    public void run(Epoch epoch, long index) {
      action.accept(epoch, items.get((int) index));
    }

    @Override
    public void runAlone(SoloEpoch epoch, long from, long end) {
      Driver.of(action).<T>items(items, action, epoch, (int) from, (int) end);
    }
  }

  public record While(Predicate<? super Epoch> step) implements Body {
    @Override
    public void run(Epoch epoch, long index) {
      if (!step.test(epoch)) {
        epoch.exitLoop();
      }
    }

    @Override
    public void runAlone(SoloEpoch epoch, long from, long end) {
      Driver.of(step).repeat(step, epoch, from, end);
    }
  }
}
