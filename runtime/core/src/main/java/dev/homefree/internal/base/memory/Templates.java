package dev.homefree.internal.base.memory;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Makes private copies of a class, each with its own constants and its own profile in the JIT. */
public final class Templates {
  private Templates() {}

  /**
   * Returns an instance of a new copy.
   *
   * @param lookup of the template's package
   * @param data what the copy finds as its class data
   */
  public static Object instantiate(MethodHandles.Lookup lookup, Class<?> template, Object data) {
    try (InputStream file = template.getResourceAsStream(template.getSimpleName() + ".class")) {
      byte[] bytes = requireNonNull(file, "class file").readAllBytes();
      MethodHandles.Lookup copy = lookup.defineHiddenClassWithClassData(bytes, data, true);
      return copy.findConstructor(copy.lookupClass(), MethodType.methodType(void.class)).invoke();
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError("cannot copy " + template.getName() + " for " + data, e);
    }
  }
}
