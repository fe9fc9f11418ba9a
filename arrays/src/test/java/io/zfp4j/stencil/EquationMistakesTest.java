package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.zfp4j.Shape;
import io.zfp4j.array.Halo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Equations that are refused, and the largest that are not. */
class EquationMistakesTest {
  private static final Variable U = Variable.named("u");

  private static StencilBuilder declared() {
    return Stencil.builder().variable(U, Halo.clamped(2)).parameter(Variable.named("speed"), 1);
  }

  private static void requireRefused(String text, String... words) {
    assertThatIllegalArgumentException()
        .isThrownBy(declared().equations(text)::build)
        .withMessageContainingAll(words);
  }

  private static double stepFromOne(String text) {
    double[] values = {1};
    declared().equations(text).build().solver().bind(U, values, Shape.of(1)).build().advance(1);
    return values[0];
  }

  /** A tilde stands for a line break. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          u = sped * u                    | 1 | 5  | nearest known name is 'speed'
          // note~~u = u +~   U           | 4 | 4  | nearest known name is 'u'
          u = 1; u = stpe                 | 1 | 12 | nearest known name is 'step'
          slope = u[1]~u = slop           | 2 | 5  | nearest known name is 'slope'
          u = sqr(u)                      | 1 | 5  | nearest known name is 'sqrt'
          u = laplas(u, 2)                | 1 | 5  | nearest known name is 'laplace'
          def f(left) = lft~u = f(u)      | 1 | 15 | nearest known name is 'left'
          u = 1~uu = u + 1                | 2 | 1  | nearest known name is 'u'
          u = u[0, 1]~uu = 2 * i          | 2 | 1  | nearest known name is 'u'
          u = Math.sqrt(u)                | 1 | 9  | write sqrt(a)
          u = u % 2                       | 1 | 7  | floor(a / b)
          u = u # old                     | 1 | 7  | starts with //
          u[0] = 1                        | 1 | 2  | the left side has none
          u = u[3]                        | 1 | 5  | width 2
          u = d1(u, 0, 6)                 | 1 | 5  | width 2
          u = u[0.5]                      | 1 | 7  | whole number
          u = u[i - 1]                    | 1 | 7  | whole number
          u = u[1] + u[1, 0]              | 1 | 12 | offsets
          u = u[0, 0, 0, 0]               | 1 | 5  | offsets
          u = speed[1]                    | 1 | 5  | neighbours
          t = 2 * u~u = t[1]              | 2 | 5  | neighbours
          u = d2(u + 1, 0, 2)             | 1 | 5  | neighbours
          u = d1(u, 0, 3)                 | 1 | 5  | even
          u = d1(u, 0, 0)                 | 1 | 5  | from 2 to 16
          u = laplace(u, 18)              | 1 | 5  | from 2 to 16
          u = d1(u, 3, 2)                 | 1 | 5  | no axis 3
          u = min(u)                      | 1 | 5  | 2 arguments
          speed = 2                       | 1 | 1  | parameter
          u = 1; step = 2                 | 1 | 8  | built in
          u = u ^ 2                       | 1 | 7  | pow
          u = (u + 1                      | 1 | 11 | ')'
          u = u ? 1                       | 1 | 10 | ':'
          u = u u                         | 1 | 7  | operator
          u = 1.2.3                       | 1 | 5  | not a number
          u = 1e999                       | 1 | 5  | too large
          def f(a) = f(a)                 | 1 | 12 | no function 'f'
          def abs(a) = a                  | 1 | 5  | defined already
          def f(a, a) = a                 | 1 | 5  | same name
          """)
  void aMistakeHasItsPlace(String text, int line, int column, String words) {
    for (String lineBreak : List.of("\n", "\r\n")) {
      requireRefused(
          text.replace("~", lineBreak), "line " + line + ", column " + column + ":", words);
    }
  }

  @Test
  void reductionsAndUnwrittenScratchValuesCannotBeRead() {
    Variable other = Variable.named("other");

    assertThatIllegalArgumentException()
        .isThrownBy(declared().sum(other).equations("other = u\nu = other")::build)
        .withMessageContainingAll("line 2, column 5", "reduction");
    assertThatIllegalArgumentException()
        .isThrownBy(declared().scratch(other).equations("u = other\nother = u")::build)
        .withMessageContainingAll("line 1, column 5", "before");
  }

  @ParameterizedTest
  @ValueSource(strings = {"u = t", "u = f(u)"})
  void temporariesAndFunctionsEndWithTheirText(String later) {
    assertThatIllegalArgumentException()
        .isThrownBy(declared().equations("def f(a) = a; t = u[1]; u = t").equations(later)::build)
        .withMessageContaining("line 1, column 5: there is no");
  }

  @ParameterizedTest
  @ValueSource(strings = {"u = k", "u = n2", "u = u[1]", "u = u[0, 0, 1]", "u = d1(u, 2, 2)"})
  void aMistakeOfRankComesFromTheSolver(String text) {
    SolverBuilder builder = declared().equations(text).build().solver().bind(U, new double[3][3]);

    assertThatIllegalArgumentException()
        .isThrownBy(builder::build)
        .withMessageContainingAll("line 1, column 5", "2D");
  }

  @Test
  void aTextWithoutAStatementIsNoStep() {
    assertThatIllegalStateException().isThrownBy(declared().equations("// u = 1\n;")::build);
  }

  @Test
  void theLengthIsLimited() {
    String longest = "u = 2" + " ".repeat(100_000 - 5);

    assertThat(stepFromOne(longest)).isEqualTo(2);
    requireRefused(longest + " ", "100001 characters");
  }

  @ParameterizedTest
  @CsvSource({"(, )", "abs(, )", "'- ', ''", "'u ? u : ', ''", "'u ? ', ' : u'"})
  void theNestingIsLimited(String open, String close) {
    assertThat(stepFromOne("u = 2 * u; u = " + open.repeat(98) + "u" + close.repeat(98)))
        .isEqualTo(2);
    for (int depth : new int[] {101, 10_000}) {
      requireRefused("u = " + open.repeat(depth) + "u" + close.repeat(depth), "line 1", "100 deep");
    }
  }

  @Test
  void callsOfFunctionsCountAsNesting() {
    requireRefused(functions(200, "f%1$d(a)"), "100 deep");
  }

  @Test
  void theTermsAreLimited() {
    assertThat(stepFromOne("u = u" + "+u".repeat(5_000))).isEqualTo(5_001);
    requireRefused(functions(1, "a" + "+a".repeat(30_000)) + "+f1(2)+f1(3)", "too large");
  }

  @ParameterizedTest
  @ValueSource(strings = {"f%1$d(f%1$d(a))", "f%1$d(a) + f%1$d(a)"})
  void functionsThatDoubleAreRefused(String body) {
    requireRefused(functions(60, body), "too large");
  }

  /** Returns functions that may each call the one before, and a line that calls the last. */
  private static String functions(int count, String body) {
    return IntStream.range(0, count)
        .mapToObj(n -> "def f" + (n + 1) + "(a) = " + String.format(Locale.ROOT, body, n))
        .collect(Collectors.joining("\n", "def f0(a) = a + 1\n", "\nu = f" + count + "(u)"));
  }

  /** The inputs that fuzzing has found trouble with, and those it starts from. */
  @Test
  void theFuzzCorpusEndsCleanly() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/fuzz"))) {
      assertThat(files)
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThatCode(() -> EquationsFuzzer.fuzzerTestOneInput(Files.readAllBytes(file)))
                      .doesNotThrowAnyException());
    }
  }
}
