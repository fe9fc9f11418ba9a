package io.zfp4j.files.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file of named arrays. */
public interface Container {
  /** Returns the arrays that a user is shown. */
  List<String> names();

  /** Returns the arrays that a user would choose from. If there is one, it need not be named. */
  default List<String> choices() {
    return names();
  }

  /** Returns what may be arrays too, each with the reason why it cannot be read. */
  default Map<String, String> unreadable() {
    return Map.of();
  }

  /** Returns null if there is no such array. */
  @Nullable FieldInput open(String name, Hints hints) throws IOException;

  /** Returns an array's shape and type, or that it cannot be read. */
  default String describe(String name) {
    try {
      return String.valueOf(requireNonNull(open(name, Hints.NONE)).layout());
    } catch (IOException e) {
      return "not readable as it is";
    }
  }
}
