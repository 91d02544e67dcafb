package dev.homefree;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.LockBuilder;
import dev.homefree.machine.Machine;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Each layer knows only those before it, as docs/architecture.md lists them. */
class LayersTest {
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.homefree");

  private static final DescribedPredicate<JavaClass> MEMORY =
      resideInAPackage("..internal.memory")
          .or(
              DescribedPredicate.describe(
                  "cells, arrays and handles",
                  type -> type.getName().matches("dev\\.homefree\\.(Tx.*|\\w*Field.*|Layout)")));
  private static final DescribedPredicate<JavaClass> SIGNATURES =
      resideInAPackage("..internal.signature");
  private static final DescribedPredicate<JavaClass> ENGINES =
      resideInAnyPackage(
          "..internal.fast", "..internal.machine", "..internal.chunk", "..internal.commit");
  private static final DescribedPredicate<JavaClass> CONSTRUCTS =
      resideInAnyPackage("..internal.elision", "..internal.locks", "..internal.loop")
          .or(
              belongToAnyOf(
                  ElidedLock.class,
                  ElidedReadWriteLock.class,
                  SpeculativeLoop.class,
                  Machine.class,
                  LockBuilder.class,
                  BaseLock.class));

  private static void assertKnowsOnly(
      DescribedPredicate<JavaClass> layer, DescribedPredicate<JavaClass> known) {
    noClasses()
        .that(layer)
        .should()
        .dependOnClassesThat(
            resideInAPackage("dev.homefree..").and(DescribedPredicate.not(layer.or(known))))
        .check(LIBRARY);
  }

  @Test
  void memoryKnowsNothingElse() {
    assertKnowsOnly(MEMORY, MEMORY);
  }

  @Test
  void signaturesKnowAtMostMemory() {
    assertKnowsOnly(SIGNATURES, MEMORY);
  }

  @Test
  void theSharedDriverKnowsNoEngine() {
    noClasses()
        .that(resideInAPackage("..internal.section"))
        .should()
        .dependOnClassesThat(ENGINES.or(CONSTRUCTS))
        .check(LIBRARY);
  }

  @Test
  void enginesKnowNeitherConstructsNorEachOther() {
    noClasses().that(ENGINES).should().dependOnClassesThat(CONSTRUCTS).check(LIBRARY);
    slices().matching("..internal.(fast|machine)").should().notDependOnEachOther().check(LIBRARY);
  }

  @Test
  void internalPackagesFormNoCycle() {
    slices().matching("..internal.(*)").should().beFreeOfCycles().check(LIBRARY);
  }

  @Test
  void theClockKnowsNoEngine() {
    noClasses()
        .that(resideInAPackage("..internal.clock"))
        .should()
        .dependOnClassesThat(ENGINES.or(CONSTRUCTS))
        .check(LIBRARY);
  }

  @Test
  void collectionsKnowOnlyMemory() {
    assertKnowsOnly(resideInAnyPackage("dev.homefree.collection", "..internal.tree"), MEMORY);
  }

  @Test
  void commitProtocolsKnowOnlySignatures() {
    assertKnowsOnly(
        resideInAPackage("..internal.commit"), SIGNATURES.or(belongToAnyOf(ChunkEvent.class)));
  }

  @Test
  void baseLocksUseOnlyTheExportedApi() {
    assertKnowsOnly(
        resideInAPackage("..internal.locks"),
        resideInAnyPackage("dev.homefree", "dev.homefree.machine"));
  }

  @Test
  void theModuleExportsTheApiAlone() throws Exception {
    Path classes =
        Path.of(ElidedLock.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    ModuleDescriptor module =
        ModuleFinder.of(classes).find("dev.homefree").orElseThrow().descriptor();

    assertThat(module.exports())
        .map(ModuleDescriptor.Exports::source)
        .containsExactlyInAnyOrder(
            "dev.homefree", "dev.homefree.collection", "dev.homefree.machine");
  }
}
