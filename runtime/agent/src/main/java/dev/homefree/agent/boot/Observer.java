package dev.homefree.agent.boot;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** What the agent wants to hear from the JDK. */
public interface Observer {
  /** The methods are new objects that no other thread has seen. */
  void reflected(Class<?> type, Method[] methods);

  /** An agent has changed a class in a way that the JVM would undo on retransforming it. */
  void altered(Object agent, @Nullable ClassLoader loader, @Nullable String name, byte[] result);
}
