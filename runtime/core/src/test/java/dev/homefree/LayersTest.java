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
import dev.homefree.machine.Cost;
import dev.homefree.machine.LockBuilder;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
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
      resideInAPackage("..internal.base.memory")
          .or(
              DescribedPredicate.describe(
                  "cells, arrays and handles",
                  type -> type.getName().matches("dev\\.homefree\\.(Tx.*|\\w*Field.*|Layout)")));
  private static final DescribedPredicate<JavaClass> SIGNATURES =
      resideInAPackage("..internal.base.signature");
  private static final DescribedPredicate<JavaClass> ENGINES =
      resideInAnyPackage(
          "..internal.fast.lock",
          "..internal.machine.cache",
          "..internal.machine.chunk",
          "..internal.machine.commit");
  private static final DescribedPredicate<JavaClass> CONSTRUCTS =
      resideInAnyPackage(
              "..internal.machine.elision",
              "..internal.machine.locks",
              "..internal.machine.sync",
              "..internal.*.loop",
              "..internal.fast.plain",
              "..internal.machine.tls")
          .or(
              belongToAnyOf(
                  ElidedLock.class,
                  ElidedReadWriteLock.class,
                  SpeculativeLoop.class,
                  Machine.class,
                  LockBuilder.class,
                  BaseLock.class));

  private static final DescribedPredicate<JavaClass> FAST = resideInAPackage("..internal.fast..");
  private static final DescribedPredicate<JavaClass> MACHINE =
      resideInAnyPackage("..internal.machine..", "dev.homefree.machine");

  private static void assertKnowsNothingOf(
      DescribedPredicate<JavaClass> part, DescribedPredicate<JavaClass> other) {
    noClasses().that(part).should().dependOnClassesThat(other).check(LIBRARY);
  }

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
        .that(resideInAPackage("..internal.base.section"))
        .should()
        .dependOnClassesThat(ENGINES.or(CONSTRUCTS))
        .check(LIBRARY);
  }

  @Test
  void enginesKnowNoConstruct() {
    noClasses().that(ENGINES).should().dependOnClassesThat(CONSTRUCTS).check(LIBRARY);
  }

  @Test
  void theWingsKnowTheBaseButNotEachOther() {
    assertKnowsNothingOf(resideInAPackage("..internal.base.."), FAST.or(MACHINE));
    assertKnowsNothingOf(
        FAST.or(resideInAnyPackage("dev.homefree", "dev.homefree.collection")), MACHINE);
    assertKnowsNothingOf(MACHINE, FAST);
  }

  @Test
  void neitherTheBaseNorAWingKnowsAFacade() {
    assertKnowsNothingOf(
        resideInAPackage("..internal.*.."),
        belongToAnyOf(
            ElidedLock.class, ElidedReadWriteLock.class, SpeculativeLoop.class, Machine.class));
  }

  @Test
  void internalPackagesFormNoCycle() {
    slices().matching("..internal.(**)").should().beFreeOfCycles().check(LIBRARY);
  }

  @Test
  void theClockKnowsNoEngine() {
    noClasses()
        .that(resideInAPackage("..internal.machine.clock"))
        .should()
        .dependOnClassesThat(ENGINES.or(CONSTRUCTS))
        .check(LIBRARY);
  }

  @Test
  void collectionsKnowOnlyMemory() {
    assertKnowsOnly(resideInAnyPackage("dev.homefree.collection", "..internal.base.tree"), MEMORY);
  }

  @Test
  void commitProtocolsKnowOnlySignatures() {
    assertKnowsOnly(
        resideInAPackage("..internal.machine.commit"),
        SIGNATURES.or(belongToAnyOf(ChunkEvent.class, Cost.class, Profile.class)));
  }

  @Test
  void baseLocksUseOnlyTheExportedApi() {
    assertKnowsOnly(
        resideInAPackage("..internal.machine.locks"),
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
            "dev.homefree",
            "dev.homefree.collection",
            "dev.homefree.experiment",
            "dev.homefree.machine");
  }
}
