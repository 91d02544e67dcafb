package dev.homefree.bench.own;

import dev.homefree.bench.UsageException;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/**
 * Turns a {@code .java} file or a class's name into a {@link UserClass}. Compiled classes last
 * until it is closed.
 */
public final class UserCode implements AutoCloseable {
  private final List<String> classPath;
  private final Map<String, List<UserClass>> compiled = new HashMap<>();
  private final List<Path> folders = new ArrayList<>();

  /** {@code classPath} is the value of {@code --class-path}. */
  public UserCode(@Nullable String classPath) {
    this.classPath =
        classPath == null ? List.of() : List.of(classPath.split(File.pathSeparator, -1));
    for (String entry : this.classPath) {
      if (!new File(entry).getAbsoluteFile().exists()) {
        throw new UsageException("--class-path: " + entry + ": no such file or directory");
      }
    }
  }

  /**
   * Returns the class that {@code text} names, which must have one of the roles, or nothing if it
   * names none.
   */
  public Optional<UserClass> find(String text, Class<?>... roles) {
    String name = text.strip();
    List<UserClass> found =
        name.endsWith(".java")
            ? compiled.computeIfAbsent(name, this::compile)
            : Stream.of(new UserClass(name, classPath))
                .filter(each -> each.load().isPresent())
                .toList();
    if (found.isEmpty() && !name.endsWith(".java")) {
      return Optional.empty();
    }
    List<UserClass> suitable =
        found.stream().filter(each -> Arrays.stream(roles).anyMatch(each::is)).toList();
    if (suitable.size() > 1) {
      suitable =
          suitable.stream()
              .filter(each -> new File(name).getName().equals(each.name() + ".java"))
              .toList();
    }
    if (suitable.size() != 1) {
      throw new UsageException(
          name
              + " must have one class that implements "
              + Arrays.stream(roles).map(Class::getName).collect(Collectors.joining(" or ")));
    }
    return Optional.of(suitable.get(0));
  }

  /**
   * Returns one of the project's own choices, else the user's class, else the former's refusal with
   * a hint.
   */
  public <T> T choose(
      String text, Supplier<T> builtIn, Function<UserClass, T> own, Class<?>... roles) {
    try {
      return builtIn.get();
    } catch (UsageException refusal) {
      return find(text, roles)
          .map(own)
          .orElseThrow(
              () ->
                  new UsageException(
                      refusal.getMessage() + "; or give a .java file, or a class on --class-path"));
    }
  }

  private List<UserClass> compile(String file) {
    if (!new File(file).isFile()) {
      throw new UsageException(file + ": no such file");
    }
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new UsageException("compiling " + file + " needs a JDK, and this Java has no compiler");
    }
    var problems = new DiagnosticCollector<JavaFileObject>();
    try (StandardJavaFileManager files =
        compiler.getStandardFileManager(problems, Locale.ROOT, StandardCharsets.UTF_8)) {
      Path folder = Files.createTempDirectory("homefree-classes");
      folders.add(folder);
      String path =
          Stream.concat(Stream.of(System.getProperty("java.class.path")), classPath.stream())
              .collect(Collectors.joining(File.pathSeparator));
      List<String> options = List.of("-proc:none", "-d", folder.toString(), "-cp", path);
      if (!compiler
          .getTask(
              new StringWriter(), files, problems, options, null, files.getJavaFileObjects(file))
          .call()) {
        throw firstError(file, problems);
      }
      return classesIn(folder);
    } catch (IOException e) {
      throw new UsageException("cannot compile " + file + ": " + e.getMessage());
    }
  }

  private static UsageException firstError(
      String file, DiagnosticCollector<JavaFileObject> problems) {
    return new UsageException(
        problems.getDiagnostics().stream()
            .filter(problem -> problem.getKind() == Diagnostic.Kind.ERROR)
            .findFirst()
            .map(
                error ->
                    file
                        + ":"
                        + error.getLineNumber()
                        + ": "
                        + error.getMessage(Locale.ROOT).replaceAll("\\s+", " "))
            .orElse(file + ": does not compile"));
  }

  private List<UserClass> classesIn(Path folder) throws IOException {
    List<String> path = Stream.concat(Stream.of(folder.toString()), classPath.stream()).toList();
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .map(file -> folder.relativize(file).toString())
          .filter(name -> name.endsWith(".class"))
          .sorted()
          .map(
              name ->
                  new UserClass(
                      name.replaceFirst("\\.class$", "").replace(File.separatorChar, '.'), path))
          .toList();
    }
  }

  @Override
  public void close() throws IOException {
    for (Path folder : folders) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
