package io.zfp4j.cli.internal;

import static java.util.Objects.requireNonNull;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** Runs a command so that whatever goes wrong ends in one line and a non-zero exit code. */
public final class Commands {
  /** What a shell reports for any program that a closed pipe has ended. */
  private static final int CLOSED_PIPE = 141;

  private Commands() {}

  public static int execute(CommandLine command, Terminal terminal, String... arguments) {
    command
        .registerConverter(Shape.class, converter(Names::shape))
        .registerConverter(ScalarType.class, converter(Names::type))
        .registerConverter(Names.TypeName.class, converter(Names::typeName))
        .registerConverter(Names.Extents.class, converter(Names::extents))
        .registerConverter(Path.class, converter(Commands::path))
        .registerConverter(ByteOrder.class, converter(Names::byteOrder))
        .setCaseInsensitiveEnumValuesAllowed(true)
        // zfp's flags include -1 to -4, and take negative numbers such as -1074 and -3.
        .setPosixClusteredShortOptionsAllowed(false)
        .setAllowOptionsAsOptionParameters(true)
        .setAllowSubcommandsAsOptionParameters(true)
        .setExpandAtFiles(false)
        .setExecutionStrategy(Commands::runLast)
        .setOut(new PrintWriter(terminal.out(), true, StandardCharsets.UTF_8))
        .setErr(new PrintWriter(terminal.err(), true, StandardCharsets.UTF_8))
        .setParameterExceptionHandler(
            (e, args) ->
                fail(
                    terminal,
                    describe(e.getCause() instanceof IllegalArgumentException cause ? cause : e)
                        + " (see --help)",
                    CommandLine.ExitCode.USAGE))
        .setExecutionExceptionHandler(
            (e, line, result) ->
                isClosedPipe(e)
                    ? CLOSED_PIPE
                    : fail(terminal, describe(e), CommandLine.ExitCode.SOFTWARE));
    command
        .setOverwrittenOptionsAllowed(false)
        .getCommandSpec()
        .parser()
        .overwrittenOptionsAllowed(true);
    try {
      return command.execute(arguments);
    } catch (OutOfMemoryError e) {
      return fail(terminal, describe(e), CommandLine.ExitCode.SOFTWARE);
    }
  }

  private static int runLast(CommandLine.ParseResult parsed) {
    if (parsed.hasSubcommand()
        && !parsed.matchedOptions().isEmpty()
        && !parsed.isUsageHelpRequested()) {
      throw new ParameterException(
          parsed.commandSpec().commandLine(),
          parsed.matchedOptions().get(0).longestName()
              + " cannot come before "
              + parsed.subcommand().commandSpec().name()
              + "; a command's options follow it");
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private static <T> ITypeConverter<T> converter(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(e.getMessage());
      }
    };
  }

  private static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException(describe(e), e);
    }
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

  private static int fail(Terminal terminal, String message, int exitCode) {
    terminal.err().println("zfp4j: " + message.replaceAll("\\p{Cntrl}+", " "));
    return exitCode;
  }

  private static String describe(Throwable e) {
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
