package io.zfp4j.cli.internal.analysis;

import io.zfp4j.ScalarType;
import io.zfp4j.bounds.PaperConstants;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.kernel.BlockKernel;
import io.zfp4j.internal.kernel.CoefficientOrder;
import io.zfp4j.internal.kernel.Negabinary;
import io.zfp4j.internal.kernel.Transform;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code zfp4j explain}. The integer steps are the codec's own, on words of q + 2 bits at the top
 * of a long.
 */
@Command(
    name = "explain",
    description = "Print one block after each of the codec's eight steps, and back.",
    sortOptions = false,
    sortSynopsis = false)
public final class ExplainCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      arity = "1..*",
      paramLabel = "V",
      description = "The block, x fastest: 4, 16, 64 or 256 values. Fewer than 4 are completed.")
  double[] values = {};

  @Option(
      names = "--precision",
      paramLabel = "P",
      description = "Bit planes to keep; by default 12.")
  int precision = 12;

  @Option(names = "--type", paramLabel = "TYPE", description = "f32 or f64 (default).")
  ScalarType type = ScalarType.DOUBLE;

  @Option(
      names = "--k",
      paramLabel = "BITS",
      description = "Precision of the values, in place of the type's; the paper's example has 13.")
  @Nullable Integer mantissaBits;

  @Option(
      names = "--q",
      paramLabel = "BITS",
      description = "Precision of the integers, in place of the type's; the paper's example has 9.")
  @Nullable Integer integerBits;

  private int k;
  private int q;
  private int rank;

  public ExplainCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    double[] block = checkedBlock();
    double largest = Arrays.stream(block).map(Math::abs).max().orElseThrow();
    terminal.printf("rank %d, k = %d, q = %d, precision %d", rank, k, q, precision);
    show("1. Partition", Arrays.stream(block).mapToObj(ExplainCommand::number));
    if (largest == 0) {
      terminal.println("A block of zeros is a single 0 bit, and comes back exactly.");
      return 0;
    }
    int exponent =
        Math.max(
            Math.getExponent(largest) + 1,
            type == ScalarType.FLOAT ? Float.MIN_EXPONENT : Double.MIN_EXPONENT);
    long[] words =
        Arrays.stream(block)
            .mapToLong(value -> (long) Math.scalb(value, q - exponent) << spareBits())
            .toArray();
    showIntegers(
        "2. Block floating point: values times 2^" + (q - exponent) + ", truncated", words);
    double[] decoded =
        Arrays.stream(decode(encode(words))).mapToDouble(word -> toValue(word, exponent)).toArray();
    show("Back 2. Values", Arrays.stream(decoded).mapToObj(ExplainCommand::number));

    double error =
        IntStream.range(0, block.length)
            .mapToDouble(i -> Math.abs(decoded[i] - block[i]))
            .max()
            .orElseThrow();
    double bound = PaperConstants.of(k, q, rank).bound(precision);
    terminal.printf(
        "%nLargest error %s. The paper's bound is %s * %s = %s.",
        number(error), Table.general(bound, 5), number(largest), Table.general(bound * largest, 5));
    if (largest < (type == ScalarType.FLOAT ? Float.MIN_NORMAL : Double.MIN_NORMAL)) {
      terminal.println(
          "That bound does not cover subnormal blocks, which are scaled as if they reached the"
              + " smallest normal number.");
    }
    if (bound >= 1) {
      terminal.println(
          "With a constant of 1 or more the inverse transform can wrap, so only 5 times the largest"
              + " value is guaranteed.");
    }
    return 0;
  }

  private double[] checkedBlock() {
    boolean single = type == ScalarType.FLOAT;
    k = mantissaBits != null ? mantissaBits : single ? 24 : 53;
    q = integerBits != null ? integerBits : single ? 30 : 62;
    rank = Math.max(1, Integer.numberOfTrailingZeros(values.length) / 2);
    require(type.isFloatingPoint(), "--type must be f32 or f64, not " + type);
    require(k >= 1 && k <= 53 && q >= 1 && q <= 62, "--k must be 1 to 53 and --q 1 to 62");
    require(
        precision >= 1 && precision <= q + 2,
        "--precision must be 1 to q + 2 = " + (q + 2) + ", not " + precision);
    require(
        values.length < 4 || (rank <= 4 && values.length == Blocks.size(rank)),
        "a block has 4, 16, 64 or 256 values, not " + values.length);
    require(
        Arrays.stream(values)
            .allMatch(value -> Double.isFinite(single ? (float) value : roundToK(value))),
        "a lossy block cannot hold NaN or an infinity");
    int fill = Blocks.withCount(Blocks.FULL, 0, values.length);
    return IntStream.range(0, Blocks.size(rank))
        .mapToDouble(i -> roundToK(values[Blocks.source(fill, i)]))
        .toArray();
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  /** Steps 3 to 8; returns the coefficients that survive. */
  private long[] encode(long[] words) {
    Transform.forward(words, mask());
    showIntegers("3. Transform", words);
    long[] ordered =
        Arrays.stream(CoefficientOrder.of(rank)).mapToLong(position -> words[position]).toArray();
    showIntegers("4. Order", ordered);
    long[] negabinary =
        Arrays.stream(ordered)
            .map(word -> Negabinary.encode(word, Negabinary.MASK << spareBits()))
            .toArray();
    showDigits("5. Negabinary", negabinary);
    show(
        "6. Transpose: the bit planes, highest first",
        IntStream.range(0, q + 2)
            .mapToObj(
                plane ->
                    Arrays.stream(negabinary)
                        .mapToObj(word -> Long.toString(word >>> (63 - plane) & 1))
                        .collect(Collectors.joining())));
    show("7. Embedded coding, plane by plane", codes(negabinary, q + 2));
    show(
        "8. Truncation to "
            + precision
            + " planes: "
            + code(negabinary, precision).length()
            + " bits, after the exponent",
        codes(negabinary, precision));
    return Arrays.stream(negabinary).map(word -> word & (-1L << (Long.SIZE - precision))).toArray();
  }

  private long[] decode(long[] kept) {
    showDigits("Back 8 to 6. Negabinary, with zeros for the lost planes", kept);
    long[] ordered =
        Arrays.stream(kept)
            .map(word -> Negabinary.decode(word, Negabinary.MASK << spareBits()))
            .toArray();
    showIntegers("Back 5. Signed", ordered);
    int[] order = CoefficientOrder.of(rank);
    long[] words = new long[kept.length];
    IntStream.range(0, order.length).forEach(i -> words[order[i]] = ordered[i]);
    showIntegers("Back 4. In place", words);
    Transform.inverse(words, mask());
    showIntegers("Back 3. Inverse transform", words);
    return words;
  }

  private Stream<String> codes(long[] negabinary, int planes) {
    return IntStream.rangeClosed(1, planes)
        .mapToObj(
            count ->
                code(negabinary, count)
                    .substring(count == 1 ? 0 : code(negabinary, count - 1).length()));
  }

  private String code(long[] negabinary, int planes) {
    return BlockKernel.codeOfPlanes(negabinary, rank, planes);
  }

  private double toValue(long word, int exponent) {
    double limit = type == ScalarType.FLOAT ? Float.MAX_VALUE : Double.MAX_VALUE;
    double value =
        Math.max(
            -limit,
            Math.min(limit, Math.scalb(roundToK((double) (word >> spareBits())), exponent - q)));
    return type == ScalarType.FLOAT ? (float) value : value;
  }

  private double roundToK(double value) {
    int shift = k - 1 - Math.getExponent(value);
    return Math.scalb(Math.rint(Math.scalb(value, shift)), -shift);
  }

  private int spareBits() {
    return Long.SIZE - (q + 2);
  }

  private long mask() {
    return -1L << spareBits();
  }

  private static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  private void showIntegers(String step, long[] words) {
    show(step, Arrays.stream(words).mapToObj(word -> Long.toString(word >> spareBits())));
  }

  private void showDigits(String step, long[] words) {
    show(
        step,
        Arrays.stream(words)
            .mapToObj(
                word ->
                    ("0".repeat(Long.numberOfLeadingZeros(word)) + Long.toBinaryString(word))
                        .substring(0, q + 2)));
  }

  private void show(String step, Stream<String> items) {
    terminal.printf("%n%s", step);
    StringBuilder line = new StringBuilder("  ");
    for (String item : items.toList()) {
      if (line.length() + item.length() >= 100 && line.length() > 2) {
        terminal.println(line.toString());
        line.setLength(2);
      }
      line.append(' ').append(item);
    }
    terminal.println(line.toString());
  }
}
