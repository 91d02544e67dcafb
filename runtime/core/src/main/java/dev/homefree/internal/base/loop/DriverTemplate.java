package dev.homefree.internal.base.loop;

import dev.homefree.Epoch;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Copied once for each class of body by {@link Driver#of}. */
final class DriverTemplate extends Driver {
  @Override
  public void plain(IntConsumer body, Cursor cursor, int end) {
    int index = cursor.next;
    try {
      for (; index < end; index++) {
        body.accept(index);
      }
    } finally {
      cursor.next = index;
    }
  }

  @Override
  void range(ObjIntConsumer<? super Epoch> body, SoloEpoch epoch, int from, int end) {
    if (epoch.brief) {
      briefRange(body, epoch, from, end);
      return;
    }
    int index = from;
    do {
      body.accept(epoch, index++);
    } while (epoch.advance(index, end));
  }

  private static void briefRange(
      ObjIntConsumer<? super Epoch> body, SoloEpoch epoch, int from, int end) {
    for (int index = from; index < end; index++) {
      epoch.index = index;
      body.accept(epoch, index);
      if (epoch.needsAttention()) {
        return;
      }
    }
  }

  @Override
  <T extends @Nullable Object> void items(
      List<T> items,
      BiConsumer<? super Epoch, ? super T> body,
      SoloEpoch epoch,
      int from,
      int end) {
    int index = from;
    do {
      body.accept(epoch, items.get(index++));
    } while (epoch.advance(index, end));
  }

  @Override
  void repeat(Predicate<? super Epoch> step, SoloEpoch epoch, long from, long end) {
    long index = from;
    do {
      if (!step.test(epoch)) {
        epoch.exitLoop();
      }
    } while (epoch.advance(++index, end));
  }
}
