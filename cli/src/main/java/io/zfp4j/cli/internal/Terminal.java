package io.zfp4j.cli.internal;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/**
 * A command's standard streams.
 *
 * @param interactive whether someone is watching, so that a progress bar is welcome
 */
public record Terminal(InputStream in, OutputStream out, PrintStream err, boolean interactive) {
  @SuppressWarnings("SystemConsoleNull") // The replacement, Console.isTerminal, needs Java 22.
  public static Terminal system() {
    // Not System.out, which would swallow a full disk or a closed pipe.
    return new Terminal(
        System.in, new FileOutputStream(FileDescriptor.out), System.err, System.console() != null);
  }

  /** Prints a formatted line on standard output. */
  @SuppressWarnings("AnnotateFormatMethod")
  public void printf(String format, Object... arguments) {
    println(String.format(Locale.ROOT, format, arguments));
  }

  public void println(String line) {
    try {
      out.write((line + System.lineSeparator()).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void warn(String message) {
    err.println("zfp4j: warning: " + message);
  }
}
