package org.petnn.jobs;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.petnn");

  @Test
  void dependenciesPointFromJobsThroughSparkToCore() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("jobs")
        .definedBy("org.petnn.jobs..")
        .layer("spark")
        .definedBy("org.petnn.spark..")
        .layer("core")
        .definedBy("org.petnn", "org.petnn.core..")
        .whereLayer("jobs")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("spark")
        .mayOnlyBeAccessedByLayers("jobs")
        .check(PRODUCT);
  }

  @Test
  void noPackagesDependOnEachOther() {
    slices().matching("org.petnn.(*).(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void coreKnowsNeitherSparkNorHadoop() {
    noClasses()
        .that()
        .resideInAnyPackage("org.petnn", "org.petnn.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
        .check(PRODUCT);
  }

  @Test
  void nothingDependsOnTheCommandLine() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.petnn.jobs.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.petnn.jobs.cli..")
        .check(PRODUCT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sum", "train"})
  void aFormatHasNoCyclesWithin(String format) {
    slices()
        .matching("org.petnn.core." + format + ".(*)..")
        .should()
        .beFreeOfCycles()
        .check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({"sum, train", "train, sum"})
  void theFormatsDoNotUseEachOther(String one, String other) {
    noClasses()
        .that()
        .resideInAPackage("org.petnn.core." + one + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.petnn.core." + other + "..")
        .check(PRODUCT);
  }

  /** The rank of a sum is what {@code rank} finds, and the comparison methods borrow its layers. */
  @Test
  void theRestReachesTheFormatsThroughRun() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "org.petnn",
            "org.petnn.core.sum..",
            "org.petnn.core.train..",
            "org.petnn.core.format",
            "org.petnn.core.rank",
            "org.petnn.jobs.folder",
            "org.petnn.jobs.bench",
            "org.petnn.jobs.comparison..")
        .and()
        .haveNameNotMatching(".*BenchCommand.*")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.petnn.core.sum..", "org.petnn.core.train..")
        .check(PRODUCT);
  }
}
