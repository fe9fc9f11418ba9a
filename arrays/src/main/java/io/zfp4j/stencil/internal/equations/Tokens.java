package io.zfp4j.stencil.internal.equations;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The words and signs of a text, and the errors that point at them. */
final class Tokens {
  static final int LONGEST_TEXT = 100_000;

  /** What a token is. */
  enum Kind {
    NAME,
    NUMBER,
    SIGN,

    /** A semicolon, the end of a line, or the end of the text. */
    END
  }

  /** Lines and columns count from 1. */
  record Token(Kind kind, String text, int line, int column) {
    boolean is(String sign) {
      return kind == Kind.SIGN && text.equals(sign);
    }

    IllegalArgumentException error(String problem) {
      return new IllegalArgumentException("line " + line + ", column " + column + ": " + problem);
    }

    /** Returns the error for a name that is not known, with the nearest one that is. */
    IllegalArgumentException unknown(String what, Collection<String> known) {
      return error(
          "there is no "
              + what
              + " "
              + this
              + known.stream()
                  .sorted()
                  .min(Comparator.comparingInt(name -> distance(text, name)))
                  .map(name -> "; the nearest known name is '" + name + "'")
                  .orElse(""));
    }

    @Override
    public String toString() {
      return kind == Kind.END && !text.equals(";")
          ? "the end of the line"
          : "'" + shorten(text) + "'";
    }
  }

  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<blank>[\\h\\f\\uFEFF]++|//[^\\r"
              + "\\n"
              + "]*+)|(?<end>;|\\r"
              + "\\n"
              + "?|\\n"
              + ")|(?<number>0[xX][\\p{XDigit}_.]++[pP][+-]?\\d++\\w*+|\\.?\\d[\\d_.]*+([eE][+-]?)?\\w*+)"
              + "|(?<name>[\\p{L}_$][\\p{L}\\p{N}_$]*+)|[<>=!]=|&&|\\|\\||[-+*/<>=!?:,()\\[\\]]");

  /** A line that ends with one of these goes on. */
  private static final Pattern UNFINISHED = Pattern.compile("[^)\\]]+");

  /** A line that starts with one of these continues the one before. */
  private static final Pattern CONTINUING = Pattern.compile("[-+*/?:<>]|[<>=!]=|&&|\\|\\|");

  private Tokens() {}

  /** Returns the tokens, of which the last is an end. */
  static List<Token> of(String text) {
    if (text.length() > LONGEST_TEXT) {
      throw new IllegalArgumentException(
          "the equations have " + text.length() + " characters, but the most is " + LONGEST_TEXT);
    }
    List<Token> tokens = new ArrayList<>();
    Matcher matcher = TOKEN.matcher(text);
    int line = 1;
    int lineStart = 0;
    int open = 0;
    for (int at = 0; at < text.length(); at = matcher.end()) {
      if (!matcher.region(at, text.length()).lookingAt()) {
        Token stray =
            new Token(
                Kind.SIGN, Character.toString(text.codePointAt(at)), line, at - lineStart + 1);
        throw stray.error(stray + " has no meaning here" + hintFor(stray.text()));
      }
      if (matcher.group("blank") != null) {
        continue;
      }
      Token token = new Token(kind(matcher), matcher.group(), line, at - lineStart + 1);
      open += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
      if (!isLineBreak(token)) {
        if (token.kind == Kind.SIGN
            && CONTINUING.matcher(token.text).matches()
            && !tokens.isEmpty()
            && isLineBreak(last(tokens))) {
          tokens.remove(tokens.size() - 1);
        }
        tokens.add(token);
        continue;
      }
      if (open <= 0 && !tokens.isEmpty() && mayEndStatement(last(tokens))) {
        tokens.add(token);
      }
      line++;
      lineStart = matcher.end();
    }
    tokens.add(new Token(Kind.END, "", line, text.length() - lineStart + 1));
    return tokens;
  }

  private static Kind kind(Matcher found) {
    return found.group("end") != null
        ? Kind.END
        : found.group("number") != null
            ? Kind.NUMBER
            : found.group("name") != null ? Kind.NAME : Kind.SIGN;
  }

  private static Token last(List<Token> tokens) {
    return tokens.get(tokens.size() - 1);
  }

  private static boolean isLineBreak(Token token) {
    return token.kind == Kind.END && !token.text.equals(";");
  }

  private static boolean mayEndStatement(Token token) {
    return token.kind != Kind.END
        && !(token.kind == Kind.SIGN && UNFINISHED.matcher(token.text).matches());
  }

  private static String shorten(String name) {
    return name.length() > 40 ? name.substring(0, 40) : name;
  }

  /**
   * Returns how many characters must be changed, added or removed; a change of case counts half.
   */
  private static int distance(String name, String other) {
    String a = shorten(name);
    String b = shorten(other);
    int[] row = IntStream.rangeClosed(0, b.length()).map(n -> 2 * n).toArray();
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0];
      row[0] += 2;
      for (int j = 0; j < b.length(); j++) {
        int change = a.charAt(i) == b.charAt(j) ? 0 : a.regionMatches(true, i, b, j, 1) ? 1 : 2;
        int best = Math.min(diagonal + change, 2 + Math.min(row[j], row[j + 1]));
        diagonal = row[j + 1];
        row[j + 1] = best;
      }
    }
    return row[b.length()];
  }

  /** Returns how to say what a sign from another language most likely meant. */
  private static String hintFor(String stray) {
    return switch (stray) {
      case "^" -> "; write pow(a, b), or a * a";
      case "." -> "; functions have no prefix, so write sqrt(a)";
      case "%" -> "; write a - b * floor(a / b)";
      case "|", "&" -> "; write || or &&";
      case "#" -> "; a comment starts with //";
      default -> "";
    };
  }
}
