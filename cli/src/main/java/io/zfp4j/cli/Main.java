package io.zfp4j.cli;

import io.zfp4j.Zfp;
import io.zfp4j.cli.internal.Commands;
import io.zfp4j.cli.internal.Failures;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.analysis.AnalyzeCommand;
import io.zfp4j.cli.internal.analysis.ExplainCommand;
import io.zfp4j.cli.internal.analysis.ReproduceCommand;
import io.zfp4j.cli.internal.codec.CompressCommand;
import io.zfp4j.cli.internal.codec.DecompressCommand;
import io.zfp4j.cli.internal.codec.InfoCommand;
import io.zfp4j.cli.internal.codec.UsualFlags;
import io.zfp4j.cli.internal.codec.ZfpCommand;
import io.zfp4j.cli.internal.demo.DemoCommand;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;

/** Runs the {@code zfp4j} command. */
public final class Main {
  private static final List<String> SUBCOMMANDS =
      List.of("compress", "decompress", "info", "demo", "analyze", "reproduce", "explain");

  private Main() {}

  /** Exits with 0 on success, 1 on failure, and 2 if the arguments cannot be parsed. */
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    System.exit(run(Terminal.system(), arguments));
  }

  static int run(Terminal terminal, String... arguments) {
    ZfpCommand usual = UsualFlags.read(terminal, arguments);
    if (usual == null) {
      return parseAndRun(terminal, arguments);
    }
    try {
      return usual.call();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      return Failures.report(terminal, e);
    }
  }

  private static int parseAndRun(Terminal terminal, String... arguments) {
    CommandLine command = new CommandLine(new ZfpCommand(terminal));
    // Building a subcommand takes tens of milliseconds, so only those that may be needed are built.
    List<String> words = List.of(arguments);
    boolean listsAll =
        words.isEmpty()
            || !(words.get(0).matches("-[^-]|--version") || SUBCOMMANDS.contains(words.get(0)))
            || (words.get(0).startsWith("-") && words.contains("--help"));
    for (String name : SUBCOMMANDS) {
      if (listsAll || words.contains(name)) {
        command.addSubcommand(subcommand(name, terminal));
      }
    }
    command
        .getCommandSpec()
        .version(
            "zfp4j "
                + Objects.requireNonNullElse(
                    Main.class.getPackage().getImplementationVersion(), "(development)")
                + ", zfp codec version 5, "
                + (Zfp.usesVectors() ? "vector" : "plain")
                + " kernel");
    if (arguments.length == 0) {
      command.usage(terminal.err());
      return CommandLine.ExitCode.USAGE;
    }
    return Commands.execute(command, terminal, arguments);
  }

  private static Object subcommand(String name, Terminal terminal) {
    return switch (name) {
      case "compress" -> new CompressCommand(terminal);
      case "decompress" -> new DecompressCommand(terminal);
      case "info" -> new InfoCommand(terminal);
      case "demo" -> new DemoCommand(terminal);
      case "analyze" -> new AnalyzeCommand(terminal);
      case "reproduce" -> new ReproduceCommand(terminal);
      default -> new ExplainCommand(terminal);
    };
  }
}
