package dev.packager;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.packager");

  private static final List<List<String>> LAYERS =
      List.of(
          List.of("maven"),
          List.of("pipeline"),
          List.of(
              "modules", "bundle", "node", "check", "site", "testrun", "serve", "publish", "unpack",
              "resolve", "report"),
          List.of("load"),
          List.of("project", "npm", "language"),
          List.of("js"),
          List.of("tool"),
          List.of("store"),
          List.of("model"));

  @Test
  void importsRunOneWayAndStagesDoNotImportEachOther() {
    List<String> above = new ArrayList<>();
    for (List<String> layer : LAYERS) {
      above.addAll(layer);
      for (String name : layer) {
        String[] forbidden =
            above.stream()
                .filter(other -> !other.equals(name))
                .map(other -> "dev.packager." + other + "..")
                .toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage("dev.packager." + name + "..")
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(forbidden)
            .allowEmptyShould(true)
            .check(CLASSES);
      }
    }
  }

  @Test
  void everyPackageHasItsPlace() {
    classes()
        .should()
        .resideInAnyPackage(
            LAYERS.stream()
                .flatMap(List::stream)
                .map(name -> "dev.packager." + name + "..")
                .toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void onlyTheMavenPackageKnowsMaven() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.packager.maven..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.maven..", "org.eclipse.aether..", "org.codehaus.plexus.configuration..")
        .check(CLASSES);
  }
}
