package io.zfp4j.cli.internal.codec;

import io.zfp4j.cli.internal.Names;
import io.zfp4j.cli.internal.Terminal;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the usual uses of zfp's flags without picocli, which takes longer to start than C takes for
 * a file of 32 MB. Whatever is unusual or wrong is left to picocli, which has the messages.
 */
public final class UsualFlags {
  private UsualFlags() {}

  /** Returns the command, ready to call; or null if picocli must read the arguments. */
  public static @Nullable ZfpCommand read(Terminal terminal, String... arguments) {
    ZfpCommand command = new ZfpCommand(terminal);
    Set<String> seen = new HashSet<>();
    try {
      for (Iterator<String> words = List.of(arguments).iterator(); words.hasNext(); ) {
        String flag = words.next();
        if (!seen.add(flag) || !take(command, flag, words)) {
          return null;
        }
      }
    } catch (IllegalArgumentException | NoSuchElementException e) {
      return null;
    }
    return seen.isEmpty() ? null : command;
  }

  private static boolean take(ZfpCommand command, String flag, Iterator<String> words) {
    switch (flag) {
      case "-i" -> command.rawIn = value(words);
      case "-o" -> command.rawOut = value(words);
      case "-z" -> command.compressed = value(words);
      case "-x" -> command.policy = value(words);
      case "-r" -> command.rate = Double.valueOf(value(words));
      case "-a" -> command.tolerance = Double.valueOf(value(words));
      case "-p" -> command.precision = Integer.valueOf(value(words));
      case "-R" -> command.reversible = true;
      case "-h" -> command.header = true;
      case "-q" -> command.quiet = true;
      case "-s" -> command.statistics = true;
      case "-f" -> command.floats(true);
      case "-d" -> command.doubles(true);
      case "-t" -> command.type(Names.type(value(words)));
      case "-1", "-2", "-3", "-4" -> {
        long[] extents = new long[flag.charAt(1) - '0'];
        for (int i = 0; i < extents.length; i++) {
          extents[i] = Long.parseLong(value(words));
        }
        command.takeLast(extents.length, extents);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private static String value(Iterator<String> words) {
    String word = words.next();
    if (word.startsWith("-") && word.length() > 1) {
      throw new IllegalArgumentException("this may be a flag: " + word);
    }
    return word;
  }
}
