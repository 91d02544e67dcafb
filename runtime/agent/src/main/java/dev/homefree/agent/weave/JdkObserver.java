package dev.homefree.agent.weave;

import dev.homefree.agent.boot.Observer;
import dev.homefree.agent.boot.Peek;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;

/** Answers the calls that {@link JdkPatches} adds. */
final class JdkObserver implements Observer {
  private final Instrumentation own;
  private final ClassRecords records;

  JdkObserver(Instrumentation own, ClassRecords records) {
    this.own = own;
    this.records = records;
  }

  @Override
  public void reflected(Class<?> type, Method[] methods) {
    Set<String> converted = type.isHidden() ? Set.of() : records.of(type).converted;
    for (int i = 0; i < methods.length && !converted.isEmpty(); i++) {
      if (converted.contains(methods[i].getName().concat(Type.getMethodDescriptor(methods[i])))) {
        Peek.markSynchronized(methods[i]);
      }
    }
  }

  @Override
  public void altered(
      Object agent, @Nullable ClassLoader loader, @Nullable String name, byte[] result) {
    if (agent != own) {
      records
          .of(loader, name != null ? name : new ClassReader(result).getClassName())
          .markAltered();
    }
  }
}
