package io.zfp4j.files.internal;

import static java.util.Objects.requireNonNull;

import io.zfp4j.internal.format.Element;
import io.zfp4j.zarr.internal.Meaning;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the variables of an HDF5 or netCDF-4 file.
 *
 * <p>netCDF-4 is HDF5 with conventions. A dimension is a dataset of its own, called a scale, to
 * which variables point. An unlimited dimension is as long as the longest variable that uses it.
 */
final class Hdf5Catalog {
  private static final int DEEPEST_GROUP = 32;
  private static final int MOST_TEXTS = 1 << 20;

  /** netCDF's prefix for a variable that has the name of a dimension, but is not its coordinate. */
  private static final String NOT_A_COORDINATE = "_nc4_non_coord_";

  private static final String DIMENSION_ONLY =
      "This is a netCDF dimension but not a netCDF variable";

  private record Dataset(
      String group,
      String name,
      long address,
      List<Hdf5File.Message> header,
      Hdf5Type type,
      Hdf5Space space,
      Hdf5Attributes attributes) {
    String path() {
      return Catalog.path(group, name);
    }
  }

  private final Hdf5File file;
  private final Catalog catalog;
  private final String fileName;
  private final List<Dataset> datasets = new ArrayList<>();
  private final Set<Long> seenGroups = new HashSet<>();
  private final Map<Long, Dataset> scalesByAddress = new HashMap<>();
  private final Map<Long, Dataset> scalesByNumber = new HashMap<>();

  /** The length of each dimension, by its address. */
  private final Map<Long, Long> lengths = new HashMap<>();

  private boolean isNetcdf;

  private Hdf5Catalog(Input input) throws IOException {
    file = new Hdf5File(input.asFile());
    catalog = new Catalog(input);
    fileName = input.name();
  }

  static Catalog read(Input input) throws IOException {
    try {
      return new Hdf5Catalog(input).read();
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw Hdf5File.unreadable(input.name(), e);
    }
  }

  private Catalog read() throws IOException {
    seenGroups.add(file.root());
    addGroup("", file.header(file.root()), 0);
    for (Dataset dataset : datasets) {
      List<Dataset> scales = scales(dataset);
      for (int axis = 0; axis < scales.size(); axis++) {
        lengths.merge(scales.get(axis).address, dataset.space.extents().get(axis), Math::max);
      }
    }
    for (Dataset dataset : datasets) {
      try {
        add(dataset);
      } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
        (dataset.type.element() == null ? catalog.omitted : catalog.unreadable)
            .put(dataset.path(), Hdf5File.reason(e));
      }
    }
    return catalog;
  }

  private Hdf5Attributes attributes(String path, List<Hdf5File.Message> header) {
    Hdf5Attributes attributes = new Hdf5Attributes(file, header);
    attributes.omitted.forEach((name, reason) -> catalog.omitted.put(path + ":" + name, reason));
    isNetcdf |=
        attributes.all.containsKey("_NCProperties") || attributes.all.containsKey("_Netcdf4Dimid");
    return attributes;
  }

  private void addGroup(String group, List<Hdf5File.Message> header, int depth) throws IOException {
    Hdf5Attributes attributes = attributes(group, header);
    catalog.groups.put(group, attributes.visible());
    attributes.doubts.forEach(doubt -> catalog.omitted.put(group + ":", doubt));
    for (Map.Entry<String, Long> member : file.members(header).entrySet()) {
      String name = member.getKey().replaceFirst("^" + NOT_A_COORDINATE, "");
      try {
        addMember(group, name, member.getValue(), depth);
      } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
        catalog.unreadable.put(Catalog.path(group, name), Hdf5File.reason(e));
      }
    }
  }

  private void addMember(String group, String name, long address, int depth) throws IOException {
    String path = Catalog.path(group, name);
    // A link that leads to another file would open it.
    if (address == Hdf5File.UNDEFINED) {
      catalog.omitted.put(path, "it is a link, and links are not followed");
      return;
    }
    List<Hdf5File.Message> header = file.header(address);
    ByteBuffer type = file.find(header, Hdf5File.DATATYPE);
    ByteBuffer space = file.find(header, Hdf5File.DATASPACE);
    if (type != null && space != null) {
      Dataset dataset =
          new Dataset(
              group,
              name,
              address,
              header,
              Hdf5Type.of(type),
              Hdf5Space.of(file, space),
              attributes(path, header));
      datasets.add(dataset);
      if (dataset.attributes.isScale()) {
        scalesByAddress.put(address, dataset);
        dataset
            .attributes
            .integers("_Netcdf4Dimid")
            .forEach(number -> scalesByNumber.put(number, dataset));
      }
    } else if (type == null && depth < DEEPEST_GROUP && seenGroups.add(address)) {
      addGroup(path, header, depth + 1);
    } else if (type == null) {
      catalog.omitted.put(path, "it is a group that has another name too, or lies too deep");
    }
  }

  /** Returns the dimension of each axis, or none if some axis has none. */
  private List<Dataset> scales(Dataset dataset) {
    int rank = dataset.space.extents().size();
    boolean isScale = dataset.attributes.isScale();
    if (isScale && rank == 1) {
      return List.of(dataset);
    }
    Map<Long, Dataset> known = isScale ? scalesByNumber : scalesByAddress;
    List<Dataset> scales =
        dataset.attributes.integers(isScale ? "_Netcdf4Coordinates" : "DIMENSION_LIST").stream()
            .flatMap(key -> Stream.ofNullable(known.get(key)))
            .toList();
    return scales.size() == rank ? scales : List.of();
  }

  private void add(Dataset dataset) throws IOException {
    if (dataset.attributes.all.get("NAME") instanceof String name
        && name.startsWith(DIMENSION_ONLY)) {
      return;
    }
    Hdf5Type type = dataset.type;
    if (type.kind() == Hdf5Type.Kind.OTHER || type.kind() == Hdf5Type.Kind.LIST_OF_REFERENCES) {
      throw new IOException("it is neither numbers nor text");
    }
    List<Dataset> scales = scales(dataset);
    List<String> dimensions = scales.stream().map(Dataset::name).toList();
    List<Long> extents = new ArrayList<>(dataset.space.extents());
    for (int axis = 0; isNetcdf && axis < scales.size(); axis++) {
      if (dataset.space.limits().get(axis) == Hdf5File.UNDEFINED) {
        extents.set(axis, requireNonNull(lengths.get(scales.get(axis).address)));
      }
    }
    if (extents.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b) > 0x1p48) {
      throw new IOException("it claims the extents " + extents);
    }
    Map<String, Object> attributes = dataset.attributes.visible();
    byte[] fill = fill(dataset);
    Element element = type.element();
    Meaning meaning = element == null ? null : meaning(element, type.order(), attributes, fill);
    Hdf5Values.Plan plan = Hdf5Values.plan(file, dataset.header, dataset.space, extents, fill);
    StoredVariable.Source source = () -> new Hdf5Values(plan, dataset.path() + " in " + fileName);
    if (dataset.attributes.isScale() || type.kind() == Hdf5Type.Kind.ENUM) {
      catalog.labels.add(dataset.path());
    }
    catalog.variables.put(
        dataset.path(),
        type.kind() == Hdf5Type.Kind.TEXT
            ? StoredVariable.ofTexts(
                dimensions,
                extents,
                attributes,
                dataset.attributes.doubts,
                "HDF5",
                texts(source, type.bytes()))
            : new StoredVariable(
                dimensions,
                extents,
                element == null ? "S" + type.bytes() : element.code(),
                type.order(),
                attributes,
                meaning,
                dataset.attributes.doubts,
                "HDF5",
                source));
  }

  /** Also makes the fill value's bytes and the attributes agree, where one of them is silent. */
  private Meaning meaning(
      Element element, ByteOrder order, Map<String, Object> attributes, byte[] fill) {
    Number own = element.get(ByteBuffer.wrap(fill).order(order));
    // HDF5's own fill value is 0 unless the writer chose one.
    boolean chosen = own.doubleValue() != 0;
    if (isNetcdf
        && !chosen
        && element.bytes() > 1
        && attributes.getOrDefault(Meaning.FILL, Meaning.defaultFill(element))
            instanceof Number declared) {
      element.put(ByteBuffer.wrap(fill).order(order), declared);
    } else if (!isNetcdf && chosen && !attributes.containsKey(Meaning.MISSING)) {
      attributes.putIfAbsent(Meaning.FILL, own);
    }
    return Meaning.of(
        element,
        attributes,
        chosen && !isNetcdf ? own : null,
        isNetcdf && (chosen || element.bytes() > 1));
  }

  /** Returns what a value that was never written reads as. */
  private byte[] fill(Dataset dataset) throws IOException {
    byte[] fill = new byte[dataset.type.bytes()];
    ByteBuffer message = file.find(dataset.header, Hdf5File.FILL);
    if (message == null) {
      message = file.find(dataset.header, Hdf5File.OLD_FILL);
    } else {
      boolean isNew = message.get(0) == 3;
      message =
          (isNew ? message.get(1) & 32 : message.get(3)) == 0
              ? null
              : message.position(isNew ? 2 : 4);
    }
    if (message != null && message.getInt() == fill.length) {
      message.get(fill);
    }
    return fill;
  }

  private List<String> texts(StoredVariable.Source source, int width) throws IOException {
    List<String> texts = new ArrayList<>();
    try (InputStream in = source.open()) {
      for (byte[] one = in.readNBytes(width); one.length > 0; one = in.readNBytes(width)) {
        texts.add(
            AttributeValues.text(
                file.variableLength(ByteBuffer.wrap(one).order(ByteOrder.LITTLE_ENDIAN), 1)));
        if (texts.size() > MOST_TEXTS) {
          throw new IOException("it has more than " + MOST_TEXTS + " texts");
        }
      }
    }
    return texts;
  }
}
