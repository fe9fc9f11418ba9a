package io.zfp4j.files.internal;

import io.zfp4j.zarr.internal.Meaning;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a netCDF, HDF5 or Zarr dataset holds. Each format's reader fills one in, and the rest is
 * common to them. Names are paths from the root group, as in {@code ocean/t}.
 */
public final class Catalog implements Container {
  /** The attributes of each group; the root's name is empty. */
  public final Map<String, Map<String, Object>> groups = new TreeMap<>();

  public final Map<String, StoredVariable> variables = new TreeMap<>();

  /** Why each of these could not be read, though it may be an array of numbers. */
  public final Map<String, String> unreadable = new TreeMap<>();

  /** Why each of these was passed over. They are no arrays of numbers. */
  public final Map<String, String> omitted = new TreeMap<>();

  /** Variables that the format itself marks as labels of others. */
  final Set<String> labels = new HashSet<>();

  private final Input input;

  Catalog(Input input) {
    this.input = input;
  }

  static String path(String group, String name) {
    return group.isEmpty() ? name : group + "/" + name;
  }

  public static String groupOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  /**
   * Returns the variables that say where other values lie, by their own names or by these
   * attributes of others.
   */
  private Set<String> labels(String... attributes) {
    Set<String> found = new HashSet<>(labels);
    variables.forEach(
        (name, variable) -> {
          if (variable.dimensions().size() == 1
              && path(groupOf(name), variable.dimensions().get(0)).equals(name)) {
            found.add(name);
          }
          Arrays.stream(attributes)
              .flatMap(variable::names)
              .forEach(
                  other -> {
                    for (String group = groupOf(name); !group.isEmpty(); group = groupOf(group)) {
                      found.add(path(group, other));
                    }
                    found.add(other.replaceFirst("^/", ""));
                  });
        });
    return found;
  }

  /** Returns the coordinates of all kinds, their bounds and cell sizes, and all times. */
  public Set<String> coordinates() {
    Set<String> found =
        labels("bounds", "climatology", "coordinates", "formula_terms", "cell_measures");
    variables.forEach(
        (name, variable) -> {
          if (variable.names("units").anyMatch("since"::equals)) {
            found.add(name);
          }
        });
    groups.forEach(
        (group, attributes) -> {
          if (attributes.get("coordinates") instanceof String text) {
            Arrays.stream(text.split(" ")).forEach(name -> found.add(path(group, name)));
          }
        });
    return found;
  }

  private List<String> fields() {
    return variables.entrySet().stream()
        .filter(entry -> entry.getValue().isField())
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * A Zarr group lists all its arrays. Elsewhere coordinates are not what a user means by arrays.
   */
  @Override
  public List<String> names() {
    return input.store().isPresent()
        ? List.copyOf(
            new TreeSet<>(
                Stream.concat(variables.keySet().stream(), unreadable.keySet().stream()).toList()))
        : choices();
  }

  @Override
  public List<String> choices() {
    Set<String> others = labels("bounds");
    List<String> data = fields().stream().filter(name -> !others.contains(name)).toList();
    return data.isEmpty() && unreadable.isEmpty() ? fields() : data;
  }

  @Override
  public Map<String, String> unreadable() {
    return unreadable;
  }

  @Override
  public @Nullable FieldInput open(String given, Hints hints) throws IOException {
    String name = given.replaceFirst("^/", "");
    String fullName = input.isOneArray() ? input.name() : name + " in " + input.name();
    String reason = unreadable.getOrDefault(name, omitted.get(name));
    if (reason != null) {
      throw new IOException(fullName + " cannot be read: " + reason);
    }
    StoredVariable variable = variables.get(name);
    if (variable == null) {
      return null;
    }
    Meaning meaning = variable.meaning();
    if (meaning == null || variable.isEmpty()) {
      throw new IOException(
          fullName
              + (meaning == null
                  ? " holds values of type " + variable.type() + ", not numbers"
                  : " holds no values"));
    }
    Layout layout =
        new Layout(
            meaning.element(),
            variable.extents().isEmpty() ? List.of(1L) : variable.extents(),
            variable.byteOrder(),
            false);
    FieldInput field =
        new FieldInput(input.derive(fullName, variable.source().open()), layout, variable.format());
    return field.describedBy(variable, meaning).agreeingWith(hints);
  }
}
