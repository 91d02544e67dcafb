package dev.homefree.internal.base.loop;

import dev.homefree.Epoch;
import dev.homefree.internal.base.memory.Templates;
import java.lang.invoke.MethodHandles;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The sequential loop round one class of body. A loop that all bodies shared would make a virtual
 * call for each iteration; in a copy of its own, the JIT sees one body and inlines it.
 */
public abstract class Driver {
  /**
   * Soft, since a body's class may outlive this library's loader. Racy: a second copy is as good.
   */
  private static final ClassValue<AtomicReference<SoftReference<Driver>>> COPIES =
      new ClassValue<>() {
        @Override
        protected AtomicReference<SoftReference<Driver>> computeValue(Class<?> type) {
          return new AtomicReference<>(new SoftReference<>(null));
        }
      };

  /** The first iteration of a plain loop that has not finished. */
  public static final class Cursor {
    public int next;
  }

  Driver() {}

  public static Driver of(Object body) {
    AtomicReference<SoftReference<Driver>> kept = COPIES.get(body.getClass());
    Driver driver = Objects.requireNonNull(kept.get()).get();
    if (driver == null) {
      driver =
          (Driver)
              Templates.instantiate(
                  MethodHandles.lookup(), DriverTemplate.class, body.getClass().getName());
      kept.set(new SoftReference<>(driver));
    }
    return driver;
  }

  public abstract void plain(IntConsumer body, Cursor cursor, int end);

  abstract void range(ObjIntConsumer<? super Epoch> body, SoloEpoch epoch, int from, int end);

  abstract <T extends @Nullable Object> void items(
      List<T> items, BiConsumer<? super Epoch, ? super T> body, SoloEpoch epoch, int from, int end);

  abstract void repeat(Predicate<? super Epoch> step, SoloEpoch epoch, long from, long end);
}
