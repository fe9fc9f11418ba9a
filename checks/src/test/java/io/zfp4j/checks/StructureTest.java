package io.zfp4j.checks;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import io.zfp4j.testing.RealData;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which module may use which, and what the API may mention. */
class StructureTest {
  private static final Pattern IMPORT =
      Pattern.compile("^import (?:static )?([\\w.]+)", Pattern.MULTILINE);
  private static final String CORE = "io\\.zfp4j\\.(bounds\\.)?[A-Z].*";
  private static final String CORE_INTERNALS = "io\\.zfp4j\\.internal\\..*";
  private static final String ARRAYS = "io\\.zfp4j\\.(array|stencil)\\.[A-Z].*";

  private static final String DOOR = "io\\.zfp4j\\.array\\.internal\\.spi\\..*";

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.zfp4j");

  /** What each module may import besides the JDK and JSpecify. */
  private static final Map<String, List<String>> ALLOWED =
      Map.ofEntries(
          allow("core", CORE, CORE_INTERNALS, "jdk\\.incubator\\.vector\\..*"),
          allow("cache", "io\\.zfp4j\\.cache\\..*", "com\\.github\\.benmanes\\..*"),
          allow(
              "arrays",
              CORE,
              CORE_INTERNALS,
              "io\\.zfp4j\\.(cache|array|stencil)\\..*",
              "(com\\.google\\.errorprone|org\\.objectweb\\.asm)\\..*"),
          allow("examples", CORE, ARRAYS, "io\\.zfp4j\\.examples\\.[A-Z].*"),
          allow("integrations/hdf5", CORE, "io\\.zfp4j\\.hdf5\\..*", "io\\.jhdf\\..*"),
          allow(
              "integrations/zarr",
              CORE,
              CORE_INTERNALS,
              ARRAYS,
              DOOR,
              "io\\.zfp4j\\.zarr\\..*",
              "(com\\.google\\.gson|io\\.airlift)\\..*"),
          allow(
              "integrations/spark",
              CORE,
              CORE_INTERNALS,
              ARRAYS,
              DOOR,
              "io\\.zfp4j\\.(zarr|spark)\\..*",
              "io\\.zfp4j\\.stencil\\.internal\\.(remote\\..*|run\\.Bindings)",
              "(org\\.apache\\.(spark|hadoop)|scala)\\..*"),
          allow(
              "integrations/files",
              CORE,
              CORE_INTERNALS,
              ARRAYS,
              DOOR,
              "io\\.zfp4j\\.(hdf5|zarr|files)\\..*",
              "io\\.jhdf\\..*"),
          allow("integrations/imglib2", CORE, ARRAYS, "net\\.imglib2\\..*"),
          allow("integrations/fastutil", CORE, ARRAYS, "it\\.unimi\\..*"),
          allow("integrations/commons-math", CORE, ARRAYS, "org\\.apache\\.commons\\.math3\\..*"),
          allow(
              "cli",
              CORE,
              CORE_INTERNALS,
              ARRAYS,
              "io\\.zfp4j\\.(cli|examples|zarr|files)\\..*",
              "(picocli|org\\.knowm|me\\.tongfei)\\..*"));

  private static Map.Entry<String, List<String>> allow(String module, String... imports) {
    return Map.entry(module, List.of(imports));
  }

  private static List<Path> sources(String module) throws IOException {
    try (Stream<Path> files =
        Files.walk(RealData.projectRoot().resolve(module).resolve("src/main/java"))) {
      return files.filter(file -> file.toString().endsWith(".java")).toList();
    }
  }

  @Test
  void dependenciesPointDownOnly() throws IOException {
    for (Map.Entry<String, List<String>> module : ALLOWED.entrySet()) {
      String allowed = "(javax?|org\\.jspecify)\\..*|" + String.join("|", module.getValue());
      assertThat(sources(module.getKey()))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(
                          IMPORT
                              .matcher(Files.readString(file))
                              .results()
                              .map(found -> found.group(1)))
                      .as("%s", file)
                      .allMatch(name -> name.matches(allowed)));
    }
  }

  @Test
  void internalPackagesHaveNoCycles() {
    JavaClasses internal =
        CLASSES.that(JavaClass.Predicates.resideInAnyPackage("..internal..", "..stencil.."));

    assertThat(internal.stream().map(JavaClass::getPackageName).distinct()).hasSizeGreaterThan(10);
    SlicesRuleDefinition.slices()
        .assignedFrom(new ByInternalPackage())
        .should()
        .beFreeOfCycles()
        .check(internal);
  }

  @Test
  void theEnginesPackagesPointOneWayAndReachBlocksByOneDoor() {
    List<String> downward =
        List.of(
                "",
                ".internal.remote",
                ".internal.run",
                ".internal.plan",
                ".internal.equations",
                ".internal.scheme")
            .stream()
            .map(name -> "io.zfp4j.stencil" + name)
            .toList();
    List<JavaClass> engine =
        CLASSES.stream()
            .filter(type -> type.getPackageName().startsWith("io.zfp4j.stencil"))
            .toList();

    assertThat(engine).extracting(JavaClass::getPackageName).hasSameElementsAs(downward);
    for (JavaClass type : engine) {
      assertThat(type.getDirectDependenciesFromSelf())
          .extracting(
              dependency -> dependency.getTargetClass().getBaseComponentType().getPackageName())
          .as("%s", type)
          .noneMatch(downward.subList(0, downward.indexOf(type.getPackageName()))::contains)
          .noneMatch(name -> name.matches("io\\.zfp4j\\.(cache.*|array\\.internal(\\.store)?)"));
    }
    assertThat(engine)
        .filteredOn(
            type ->
                type.getPackageName().equals(downward.get(0))
                    && type.isTopLevelClass()
                    && !type.getSimpleName().contains("-"))
        .allMatch(type -> type.getModifiers().contains(JavaModifier.PUBLIC));
  }

  @Test
  void planesLinesPointsAndSweepsUseThatDoorToo() {
    assertThat(
            CLASSES.stream()
                .filter(
                    type ->
                        type.getName()
                            .matches("io\\.zfp4j\\.array\\.internal\\.(held\\.|Sweep).*")))
        .isNotEmpty()
        .flatExtracting(JavaClass::getDirectDependenciesFromSelf)
        .extracting(dependency -> dependency.getTargetClass().getBaseComponentType().getName())
        .noneMatch(
            name ->
                name.matches(
                    "io\\.zfp4j\\.(cache\\.|array\\.internal\\.(store\\.|(?!Sweep)[A-Z])).*"));
  }

  @Test
  void noTwoClassesShareANameAndNoneIsOpenedByReflection() throws IOException {
    List<Path> files = new ArrayList<>(sources("bench"));
    for (String module : ALLOWED.keySet()) {
      files.addAll(sources(module));
    }

    assertThat(
            files.stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> !name.contains("-info")))
        .doesNotHaveDuplicates();
    assertThat(files)
        .allSatisfy(
            file ->
                assertThat(file)
                    .content()
                    .doesNotContainPattern(
                        "setAccessible|privateLookupIn|getDeclared(Field|Method)|lookup\\(\\)\\s*\\.find"));
  }

  private static final class ByInternalPackage implements SliceAssignment {
    @Override
    public SliceIdentifier getIdentifierOf(JavaClass type) {
      return type.getPackageName().matches("io\\.zfp4j.*\\.(internal|stencil).*")
          ? SliceIdentifier.of(type.getPackageName())
          : SliceIdentifier.ignore();
    }

    @Override
    public String getDescription() {
      return "internal packages";
    }
  }

  /** The compiler sees to this for the command, but JMH's generated code cannot be a module. */
  @Test
  void theBenchmarkUsesOnlyWhatIsExportedToIt() throws IOException {
    Set<String> exported = new HashSet<>(Set.of("io.zfp4j.bench"));
    for (String module : List.of("core", "cache", "arrays", "examples", "cli")) {
      Pattern.compile("exports ([\\w.]+)(;| to[^;]*io\\.zfp4j\\.bench)")
          .matcher(
              Files.readString(
                  RealData.projectRoot().resolve(module + "/src/main/java/module-info.java")))
          .results()
          .forEach(found -> exported.add(found.group(1)));
    }

    for (Path file : sources("bench")) {
      assertThat(
              Pattern.compile("(io\\.zfp4j[a-z0-9.]*)\\.[A-Z]")
                  .matcher(Files.readString(file))
                  .results()
                  .map(found -> found.group(1)))
          .as("%s", file)
          .isSubsetOf(exported);
    }
  }

  @Test
  void theApiMentionsNoInternalOrThirdPartyType() throws Exception {
    List<Class<?>> exported = new ArrayList<>();
    for (String module : List.of("core", "cache", "arrays", "integrations/zarr")) {
      for (Path file : sources(module)) {
        String name =
            file.toString()
                .replace('\\', '/')
                .replaceAll(".*/src/main/java/|\\.java$", "")
                .replace('/', '.');
        if (!name.contains(".internal.") && !name.contains("-")) {
          exported.add(Class.forName(name));
          exported.addAll(List.of(Class.forName(name).getClasses()));
        }
      }
    }
    Stream<String> signatures =
        exported.stream()
            .filter(type -> Modifier.isPublic(type.getModifiers()))
            .flatMap(
                type ->
                    Stream.of(
                            Arrays.stream(type.getMethods()).map(Method::toGenericString),
                            Arrays.stream(type.getConstructors()).map(Object::toString),
                            Arrays.stream(type.getFields()).map(Object::toString))
                        .flatMap(members -> members));

    assertThat(signatures)
        .hasSizeGreaterThan(500)
        .noneMatch(signature -> signature.matches(".*(\\.internal\\.|caffeine|fastutil|gson).*"));
  }
}
