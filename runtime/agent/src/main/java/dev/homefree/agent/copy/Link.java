package dev.homefree.agent.copy;

import dev.homefree.agent.boot.Attempt;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A call in a copy. The first time that it is reached, or meets a new class of receiver, the
 * attempt fails and the keeper is asked for the target; the program goes on under its lock.
 */
final class Link extends MutableCallSite {
  /** Finds what the call runs. */
  interface Resolver {
    /** The receiver's class is {@code Void} if the call is not virtual. */
    MethodHandle targetFor(Class<?> receiver) throws Exception;
  }

  private static final int MOST_INLINED = 4;
  private static final int MOST_RECEIVERS = 64;

  private static final MethodHandle SELECT =
      Handles.virtual(Link.class, "select", MethodHandle.class, Object.class, Attempt.class);
  private static final MethodHandle IS_OF =
      Handles.ofStatic(
          Link.class, "isOf", MethodType.methodType(boolean.class, Class.class, Object.class));

  private final Copies copies;
  private final boolean virtual;
  private final @Nullable Class<?> mustBeInitialized;
  private final Resolver resolver;
  private final MethodHandle nothing;

  private final Map<Class<?>, MethodHandle> targets = new ConcurrentHashMap<>();

  /** Targets for classes that may be unloaded before this copy. Each class owns its own. */
  private final ClassValue<AtomicReference<@Nullable MethodHandle>> passingTargets =
      new ClassValue<>() {
        @Override
        protected AtomicReference<@Nullable MethodHandle> computeValue(Class<?> type) {
          return new AtomicReference<>();
        }
      };

  Link(
      Copies copies,
      MethodType type,
      boolean virtual,
      @Nullable Class<?> mustBeInitialized,
      Resolver resolver) {
    super(type);
    this.copies = copies;
    this.virtual = virtual;
    this.mustBeInitialized = mustBeInitialized;
    this.resolver = resolver;
    this.nothing = MethodHandles.empty(type);
    MethodHandle select = SELECT.bindTo(this);
    MethodHandle invoke = MethodHandles.exactInvoker(type);
    List<Class<?>> operands = type.parameterList().subList(0, type.parameterCount() - 1);
    setTarget(
        MethodHandles.foldArguments(
            invoke,
            virtual
                ? MethodHandles.dropArguments(select, 1, operands.subList(1, operands.size()))
                : MethodHandles.dropArguments(select.bindTo(this), 0, operands)));
  }

  static boolean isOf(Class<?> type, Object receiver) {
    return receiver.getClass() == type;
  }

  /** Runs on the application's thread, for any receiver that is not inlined. */
  MethodHandle select(Object receiver, Attempt attempt) {
    Class<?> key = virtual ? receiver.getClass() : Void.class;
    MethodHandle target = known(key);
    if (target != null) {
      return target;
    }
    if (mustBeInitialized != null && !Classes.isInitialized(mustBeInitialized)) {
      attempt.refuse("initializes " + mustBeInitialized.getName());
    } else if (targets.size() >= MOST_RECEIVERS) {
      attempt.refuse("makes one call on very many classes");
    } else {
      attempt.poll();
      if (!attempt.failed) {
        attempt.defer();
        copies.later(() -> link(key));
      }
    }
    return nothing;
  }

  private @Nullable MethodHandle known(Class<?> key) {
    MethodHandle target = targets.get(key);
    return target != null || copies.outlives(key) ? target : passingTargets.get(key).get();
  }

  private void link(Class<?> key) {
    if (known(key) != null) {
      return;
    }
    MethodHandle target = resolve(key);
    if (!copies.outlives(key)) {
      passingTargets.get(key).set(target);
      return;
    }
    targets.put(key, target);
    if (!virtual) {
      setTarget(target);
    } else if (targets.size() <= MOST_INLINED) {
      setTarget(MethodHandles.guardWithTest(IS_OF.bindTo(key), target, getTarget()));
    }
  }

  private MethodHandle resolve(Class<?> key) {
    try {
      return Handles.adapt(resolver.targetFor(key), type());
    } catch (Exception | LinkageError e) {
      return Handles.refusing(type(), Copies.reasonFor(e));
    }
  }
}
