package io.zfp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.ScalarType;
import io.zfp4j.cli.internal.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;

/** The command, run in this JVM. */
final class Run {
  final int exitCode;
  final byte[] outBytes;
  final String out;
  final String err;

  /** Runs a line of words, in which each {@code {}} stands for the next argument. */
  Run(byte[] in, String line, Object... arguments) {
    ByteArrayOutputStream outStream = new ByteArrayOutputStream();
    ByteArrayOutputStream errStream = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            new ByteArrayInputStream(in),
            outStream,
            new PrintStream(errStream, true, StandardCharsets.UTF_8),
            false);
    exitCode = Main.run(terminal, words(line, arguments).toArray(String[]::new));
    outBytes = outStream.toByteArray();
    out = outStream.toString(StandardCharsets.UTF_8);
    err = errStream.toString(StandardCharsets.UTF_8);
  }

  static List<String> words(String line, Object... arguments) {
    Iterator<Object> next = List.of(arguments).iterator();
    return Arrays.stream(line.split(" ", -1))
        .map(word -> word.equals("{}") ? next.next().toString() : word)
        .toList();
  }

  static Run ok(String line, Object... arguments) {
    return new Run(new byte[0], line, arguments).succeeded();
  }

  /** Returns the error, after checking that it is one line with a non-zero exit code. */
  static String failure(String line, Object... arguments) {
    Run run = new Run(new byte[0], line, arguments);
    assertThat(run.exitCode).as(line).isNotZero();
    assertThat(run.err).startsWith("zfp4j: ").hasLineCount(1).doesNotContain("Exception");
    return run.err;
  }

  Run succeeded() {
    assertThat(exitCode).as(err).isZero();
    return this;
  }

  /** Returns raw values of a noisy wave. */
  static byte[] wave(ScalarType type, int count) {
    Random random = new Random(count);
    ByteBuffer bytes = ByteBuffer.allocate(count * type.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < count; i++) {
      double value = 1000 * Math.sin(0.03 * i) + random.nextDouble();
      switch (type) {
        case FLOAT -> bytes.putFloat((float) value);
        case DOUBLE -> bytes.putDouble(value);
        case INT32 -> bytes.putInt((int) (value * 1e5));
        default -> bytes.putLong((long) (value * 1e14));
      }
    }
    return bytes.array();
  }

  static byte[] floats(float... values) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values);
    return bytes.array();
  }
}
