package io.zfp4j.cli.internal;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import java.io.PrintWriter;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** Runs a command so that whatever goes wrong ends in one line and a non-zero exit code. */
public final class Commands {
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
                Failures.fail(
                    terminal,
                    Failures.describe(
                            e.getCause() instanceof IllegalArgumentException cause ? cause : e)
                        + " (see --help)",
                    CommandLine.ExitCode.USAGE))
        .setExecutionExceptionHandler((e, line, result) -> Failures.report(terminal, e));
    command
        .setOverwrittenOptionsAllowed(false)
        .getCommandSpec()
        .parser()
        .overwrittenOptionsAllowed(true);
    try {
      return command.execute(arguments);
    } catch (OutOfMemoryError e) {
      return Failures.report(terminal, e);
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
      throw new IllegalArgumentException(Failures.describe(e), e);
    }
  }
}
