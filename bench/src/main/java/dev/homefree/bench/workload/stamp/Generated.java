package dev.homefree.bench.workload.stamp;

import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Input that is made once, by the JVM that first needs it, rather than sent there. */
public final class Generated<T> implements Serializable {
  /** Must capture data alone. */
  public interface Recipe<T> extends Supplier<T>, Serializable {}

  private final Recipe<T> recipe;

  /** Guarded by this. */
  private transient @Nullable T made;

  public Generated(Recipe<T> recipe) {
    this.recipe = recipe;
  }

  public synchronized T get() {
    if (made == null) {
      made = recipe.get();
    }
    return made;
  }
}
