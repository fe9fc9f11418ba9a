package io.zfp4j.cli.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Turns whatever ends a command into one line and an exit code. */
public final class Failures {
  /** What a shell reports for any program that a closed pipe has ended. */
  private static final int CLOSED_PIPE = 141;

  private Failures() {}

  /** Prints why a running command failed, and returns its exit code. */
  public static int report(Terminal terminal, Throwable e) {
    return isClosedPipe(e) ? CLOSED_PIPE : fail(terminal, describe(e), 1);
  }

  /** The reader of the output has seen enough, as {@code head} does, which needs no message. */
  private static boolean isClosedPipe(Throwable e) {
    if (e instanceof UncheckedIOException unchecked) {
      return isClosedPipe(requireNonNull(unchecked.getCause()));
    }
    return e instanceof IOException && String.valueOf(e.getMessage()).contains(closedPipeMessage());
  }

  /**
   * Java tells a closed pipe only by the system's message, in the user's language, so cause one.
   */
  private static String closedPipeMessage() {
    try {
      Pipe pipe = Pipe.open();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        pipe.source().close();
        sink.write(ByteBuffer.allocate(1));
      }
    } catch (IOException e) {
      return String.valueOf(e.getMessage());
    }
    return "pipe is being closed"; // Windows, whose Pipe is no real one.
  }

  static int fail(Terminal terminal, String message, int exitCode) {
    terminal.err().println("zfp4j: " + message.replaceAll("\\p{Cntrl}+", " "));
    return exitCode;
  }

  static String describe(Throwable e) {
    if (e instanceof UncheckedIOException unchecked) {
      return describe(requireNonNull(unchecked.getCause()));
    }
    if (e instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or directory";
    }
    if (e instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    }
    if (e instanceof FileAlreadyExistsException existing) {
      return existing.getFile() + ": exists, and is not a directory";
    }
    if (e instanceof InvalidPathException path && path.getInput().chars().anyMatch(c -> c > '~')) {
      return path.getInput()
          + ": the locale's character set, "
          + System.getProperty("sun.jnu.encoding")
          + ", cannot hold this name; run with a UTF-8 locale, as in LC_ALL=C.UTF-8";
    }
    if (e instanceof OutOfMemoryError) {
      return "out of memory; give Java a larger heap, as in JAVA_OPTS=-Xmx8g";
    }
    return Objects.requireNonNullElse(e.getMessage(), e.toString())
        .replace(
            "use reversible mode, or declare missing values",
            "compress with --reversible (-R), or declare missing values with --missing nan")
        .replace("raise the limit on decoded bytes", "raise --max-decoded-bytes");
  }
}
