package io.zfp4j.checks;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.testing.RealData;
import io.zfp4j.testing.Subprocess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The Java examples of each page are one program, compiled and run with assertions on. */
class DocsTest {
  private static final Pattern EXAMPLE = Pattern.compile("```java\\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]+)");

  /** What the examples take for granted. Other libraries' classes are imported in the examples. */
  private static final List<String> IMPORTS =
      List.of(
          "io.zfp4j",
          "io.zfp4j.array",
          "io.zfp4j.bounds",
          "io.zfp4j.stencil",
          "java.nio",
          "java.nio.channels",
          "java.nio.file",
          "java.util",
          "java.util.stream");

  static List<Path> pages() throws IOException {
    Path root = RealData.projectRoot();
    try (Stream<Path> docs = Files.list(root.resolve("docs"))) {
      return Stream.concat(
              Stream.of(root.resolve("README.md"), root.resolve("CONTRIBUTING.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  static List<Path> pagesWithExamples() throws IOException {
    List<Path> found = new ArrayList<>();
    for (Path page : pages()) {
      if (EXAMPLE.matcher(Files.readString(page)).find()) {
        found.add(page);
      }
    }
    return found;
  }

  @ParameterizedTest
  @MethodSource("pagesWithExamples")
  @Tag("slow")
  void examplesCompileAndRun(Path page, @TempDir Path directory) throws IOException {
    StringBuilder imports =
        new StringBuilder(
            IMPORTS.stream().map(name -> "import " + name + ".*;\n").collect(Collectors.joining()));
    StringBuilder methods = new StringBuilder();
    StringBuilder statements = new StringBuilder();
    EXAMPLE
        .matcher(Files.readString(page))
        .results()
        .map(example -> example.group(1))
        .forEach(
            code ->
                code.lines()
                    .forEach(
                        line ->
                            (line.startsWith("import ")
                                    ? imports
                                    : code.startsWith("static ") ? methods : statements)
                                .append(line)
                                .append('\n')));
    Path source =
        Files.writeString(
            directory.resolve("Page.java"),
            imports
                + "class Page {\n"
                + methods
                + "public static void main(String[] arguments) throws Exception {\n"
                + statements
                + "}\n}\n");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

    Subprocess run =
        Subprocess.run(
            List.of(java, "-ea", "-cp", System.getProperty("java.class.path"), source.toString()),
            directory);

    assertThat(run.exitCode()).as(run.err()).isZero();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    assertThat(
            LINK.matcher(Files.readString(page))
                .results()
                .map(link -> page.resolveSibling(link.group(1))))
        .allMatch(Files::exists);
  }
}
