package dev.homefree.agent.weave;

import dev.homefree.agent.link.Copier;
import dev.homefree.agent.report.Site;
import dev.homefree.agent.setup.ClassFiles;
import dev.homefree.agent.setup.Options;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/** Sees every class that loads, and hands the included ones to {@link ClassWeaver}. */
public final class Weaver implements ClassFileTransformer {
  private final Options options;

  public Weaver(Options options) {
    this.options = options;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (loader == null || name == null || ClassFiles.isJdkLoader(loader) || isOwn(name)) {
      return null;
    }
    ClassFiles.noteDefined(loader, name, bytes);
    if (!options.includes(name)) {
      return null;
    }
    try {
      return new ClassWeaver(options, loader, bytes).weave();
    } catch (RuntimeException | LinkageError e) {
      Site.register(name.replace('/', '.')).refuse("the class could not be rewritten: " + e);
      return null;
    }
  }

  private static boolean isOwn(String name) {
    return name.startsWith("dev/homefree/agent/")
        || name.startsWith("dev/homefree/internal/")
        || name.startsWith("dev/homefree/Elided")
        || name.contains(Copier.SUFFIX);
  }
}
