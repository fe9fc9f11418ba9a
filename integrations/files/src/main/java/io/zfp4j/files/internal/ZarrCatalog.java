package io.zfp4j.files.internal;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.zarr.ZarrArray;
import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.ChunkReader;
import io.zfp4j.zarr.internal.CodecChain;
import io.zfp4j.zarr.internal.Groups;
import io.zfp4j.zarr.internal.Json;
import io.zfp4j.zarr.internal.Meaning;
import io.zfp4j.zarr.internal.Store;
import io.zfp4j.zarr.internal.ZarrAccess;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the variables of a Zarr array or group, with any codecs that can be read. */
final class ZarrCatalog {
  private static final int DEEPEST_GROUP = 8;
  private static final int MOST_TEXTS = 1 << 20;

  /** NumPy's types of a fixed width: the byte order, and the code. */
  private static final Pattern V2_TYPE =
      Pattern.compile("([<>|])([biufcmMSU][1-9]\\d{0,5}(\\[\\w+])?)");

  private final Store store;
  private final ArrayDocument document;
  private final ChunkReader reader;

  // With no axes, there is one value.
  private final long[] extents;
  private final int[] sides;

  private ZarrCatalog(Store store) throws IOException {
    this.store = store;
    document = ArrayDocument.read(store);
    reader = new ChunkReader(store, document);
    boolean scalar = document.extents().length == 0;
    extents = scalar ? new long[] {1} : document.extents();
    sides =
        scalar
            ? new int[] {1}
            : Arrays.stream(document.sides()).mapToInt(Math::toIntExact).toArray();
  }

  static boolean isStore(Store folder) throws IOException {
    return folder.has(ArrayDocument.V2_FILE)
        || folder.has(Groups.V2_FILE)
        || folder.has(ArrayDocument.V3_FILE);
  }

  static Catalog read(Input input, Store root) throws IOException {
    Catalog catalog = new Catalog(input);
    if (ArrayDocument.isIn(root)) {
      catalog.groups.put("", Map.of());
      catalog.variables.put(root.name(), variable(root));
    } else {
      addGroup(catalog, root, "", 0);
    }
    return catalog;
  }

  private static void addGroup(Catalog catalog, Store group, String path, int depth)
      throws IOException {
    Json v3 = Json.read(group, ArrayDocument.V3_FILE);
    Json attributes =
        v3 == null
            ? Json.read(group, ArrayDocument.V2_ATTRIBUTES)
            : v3.has("attributes") && v3.get("attributes") instanceof Map
                ? v3.child("attributes")
                : null;
    catalog.groups.put(path, attributes == null ? Map.of() : attributes.toMap());
    for (String name : group.list()) {
      Store child = group.child(name);
      String childPath = Catalog.path(path, name);
      try {
        if (ArrayDocument.isIn(child)) {
          catalog.variables.put(childPath, variable(child));
        } else if (isStore(child) && depth < DEEPEST_GROUP) {
          addGroup(catalog, child, childPath, depth + 1);
        } else if (isStore(child)) {
          catalog.omitted.put(childPath, "it is a group that lies too deep");
        }
      } catch (IOException e) {
        catalog.unreadable.put(childPath, String.valueOf(e.getMessage()));
      }
    }
  }

  private static StoredVariable variable(Store array) throws IOException {
    try {
      return new ZarrCatalog(array).variable();
    } catch (IllegalArgumentException e) {
      throw new IOException(array + ": " + e.getMessage(), e);
    }
  }

  private StoredVariable variable() throws IOException {
    Json given = document.attributes(store);
    Map<String, Object> attributes = Meaning.withPlainFill(given);
    attributes.remove(ArrayDocument.DIMENSIONS);
    List<?> names =
        given.has(ArrayDocument.DIMENSIONS)
            ? given.list(ArrayDocument.DIMENSIONS)
            : document.json.list("dimension_names");
    List<Long> shape = Layout.listOf(document.extents());
    List<String> dimensions =
        names.size() == shape.size() && names.stream().allMatch(String.class::isInstance)
            ? names.stream().map(String.class::cast).toList()
            : List.of();
    String version = "Zarr v" + document.version;
    if (document.codecs.values().is("name", "vlen-utf8")) {
      return StoredVariable.ofTexts(dimensions, shape, attributes, List.of(), version, texts());
    }

    Matcher type = V2_TYPE.matcher(typeAsInV2());
    if (!type.matches()) {
      throw new IllegalArgumentException("its type " + typeAsInV2() + " cannot be read");
    }
    ByteOrder order = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    Element element = Element.ofCode(type.group(2)).orElse(null);
    ByteBuffer fill = ByteBuffer.allocate(StoredVariable.width(type.group(2))).order(order);
    Meaning meaning = element == null ? null : Meaning.ofZarr(element, document, given);
    Number number = element == null ? null : document.fill(element);
    if (element != null && number != null) {
      element.put(fill, number);
      if (number.doubleValue() != 0
          || (document.version == 2 && given.has(ArrayDocument.DIMENSIONS))) {
        attributes.putIfAbsent(Meaning.FILL, number);
      }
    } else if (document.json.is("fill_value", true)) {
      fill.put((byte) 1);
    } else if (type.group(2).matches("[mM]8.*")
        && document.json.has("fill_value")
        && document.json.get("fill_value") instanceof Long time) {
      fill.putLong(time);
    }
    ZarrArray zfp = document.codecs.isZfp() ? ZarrAccess.get().open(store) : null;
    String format =
        version
            + " ("
            + (zfp == null ? document.codecs : zfp.mode())
            + ", chunks of "
            + Arrays.stream(sides).mapToObj(String::valueOf).collect(Collectors.joining("x"))
            + ")";
    return new StoredVariable(
        dimensions,
        shape,
        type.group(2),
        order,
        attributes,
        meaning,
        List.of(),
        format,
        () -> zfp == null ? plainValues(fill.array()) : zfpValues(zfp));
  }

  private String typeAsInV2() {
    if (document.version == 2) {
      return String.valueOf(document.json.get("dtype"));
    }
    Object name = document.json.get("data_type");
    String order =
        CodecChain.byteOrder(document.codecs.values()).equals(ByteOrder.BIG_ENDIAN) ? ">" : "<";
    if (name instanceof Map && document.json.child("data_type").is("name", "fixed_length_utf32")) {
      return order
          + "U"
          + document.json.child("data_type").child("configuration").integer("length_bytes")
              / Integer.BYTES;
    }
    return Arrays.stream(Element.values())
        .filter(element -> ArrayDocument.v3Name(element).equals(name))
        .map(element -> order + element.code())
        .findFirst()
        .orElse(name.equals("bool") ? "|b1" : name.toString());
  }

  private int chunkValues() {
    return Arrays.stream(sides).reduce(1, (a, b) -> a * b);
  }

  private long[] place(long[] corner) {
    return IntStream.range(0, document.extents().length)
        .mapToLong(axis -> corner[axis] / sides[axis])
        .toArray();
  }

  private InputStream plainValues(byte[] fill) throws IOException {
    int width = fill.length;
    if ((long) chunkValues() * width > ChunkReader.MOST_BYTES / 2) {
      throw new IOException(
          store + " has chunks of " + Arrays.toString(sides) + " values, which need a larger heap");
    }
    int length = chunkValues() * width;
    return new ChunkedValues(
        extents,
        sides,
        width,
        (corner, layer) -> {
          byte[] stored = reader.read(place(corner), length);
          if (stored != null && stored.length != length) {
            throw reader.damaged(
                place(corner),
                new IOException("it has " + stored.length + " bytes of values, not " + length));
          }
          byte[] chunk =
              stored == null || document.codecs.fortranOrder() ? new byte[length] : stored;
          for (int cell = 0; chunk != stored && cell < length / width; cell++) {
            System.arraycopy(
                stored == null ? fill : stored,
                stored == null ? 0 : inChunk(cell) * width,
                chunk,
                cell * width,
                width);
          }
          layer.put(chunk, sides, corner);
        });
  }

  /** Returns where a chunk has the cell with a row-major number. */
  private int inChunk(int cell) {
    if (!document.codecs.fortranOrder()) {
      return cell;
    }
    int position = 0;
    for (int axis = sides.length - 1, rest = cell; axis >= 0; rest /= sides[axis], axis--) {
      position = position * sides[axis] + rest % sides[axis];
    }
    return position;
  }

  /** A chunk of texts is their count, and each one's length and bytes. */
  private List<String> texts() throws IOException {
    if (Arrays.stream(extents).reduce(1, (a, b) -> a * b) > MOST_TEXTS
        || chunkValues() > MOST_TEXTS) {
      throw new IOException(store + " has more than " + MOST_TEXTS + " texts");
    }
    if (Arrays.stream(extents).anyMatch(extent -> extent == 0)) {
      return List.of();
    }
    List<String> all = new ArrayList<>();
    // Each cell gets the number of its text, so that the usual code can put the cells in order.
    ChunkedValues.Source source =
        (corner, layer) -> {
          int first = all.size();
          byte[] stored = reader.read(place(corner), ChunkReader.MOST_BYTES / 16);
          ByteBuffer in =
              ByteBuffer.wrap(
                      stored == null ? new byte[Integer.BYTES * (1 + chunkValues())] : stored)
                  .order(ByteOrder.LITTLE_ENDIAN);
          ByteBuffer numbers = ByteBuffer.allocate(Integer.BYTES * chunkValues());
          try {
            in.getInt();
            for (int cell = 0; cell < chunkValues() && all.size() < 8 * MOST_TEXTS; cell++) {
              int length = in.getInt();
              all.add(AttributeValues.text(in.slice(in.position(), length)));
              in.position(in.position() + length);
              numbers.putInt(first + inChunk(cell));
            }
          } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
            throw reader.damaged(place(corner), new EOFException("its texts are cut short"));
          }
          if (numbers.hasRemaining()) {
            throw new IOException(store + " has too many texts in its chunks");
          }
          layer.put(numbers.array(), sides, corner);
        };
    try (InputStream in = new ChunkedValues(extents, sides, Integer.BYTES, source)) {
      IntBuffer numbers = ByteBuffer.wrap(in.readAllBytes()).asIntBuffer();
      return IntStream.range(0, numbers.limit())
          .mapToObj(cell -> all.get(numbers.get(cell)))
          .toList();
    }
  }

  private static InputStream zfpValues(ZarrArray store) {
    Element element = store.sourceType().map(Element::of).orElse(Element.of(store.type()));
    Layout layout =
        new Layout(element, Layout.listOf(store.shape().extents()), ByteOrder.LITTLE_ENDIAN, false);
    return new ChunkedValues(
        store.shape().extents(),
        ZarrOutput.sides(store.chunkShape()),
        element.bytes(),
        (corner, layer) -> {
          Box box =
              Boxes.intersection(Box.of(store.chunkShape()).at(corner), Box.of(store.shape()));
          layer.put(bytes(store.read(box), layout), ZarrOutput.sides(box.shape()), corner);
        });
  }

  private static byte[] bytes(Field values, Layout layout) throws IOException {
    int count = (int) values.shape().size();
    ByteBuffer held = ByteBuffer.allocate(count * values.type().bytes()).order(layout.byteOrder());
    Values.wrap(values.array(Object.class), values.type()).write(held, 0, count);
    if (layout.element().sourceType().isEmpty()) {
      return held.array();
    }
    ByteArrayOutputStream narrow = new ByteArrayOutputStream();
    ChannelIo.drain(
        held, Conversions.narrowing(Channels.newChannel(narrow), layout, true, Mask.NONE));
    return narrow.toByteArray();
  }
}
