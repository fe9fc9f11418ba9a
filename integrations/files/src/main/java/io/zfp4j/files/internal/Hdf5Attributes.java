package io.zfp4j.files.internal;

import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.zfp4j.zarr.internal.Meaning;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** An object's attributes. One that cannot be read costs only itself. */
final class Hdf5Attributes {
  /** What the HDF5 and netCDF libraries keep for themselves. */
  private static final Set<String> HIDDEN =
      Set.of(
          "DIMENSION_LIST",
          "REFERENCE_LIST",
          "_Netcdf4Dimid",
          "_Netcdf4Coordinates",
          "_NCProperties",
          "_nc3_strict");

  final Map<String, Object> all = new LinkedHashMap<>();

  /** Why some attributes, which may say what the values mean, were not read. */
  final List<String> doubts = new ArrayList<>();

  /** Why each of the other attributes that were not read was not. */
  final Map<String, String> omitted = new LinkedHashMap<>();

  private final Hdf5File file;

  private interface Source {
    ByteBuffer message() throws IOException;
  }

  Hdf5Attributes(Hdf5File file, List<Hdf5File.Message> header) {
    this.file = file;
    for (Hdf5File.Message message : header) {
      if (message.type() == Hdf5File.ATTRIBUTE) {
        add(
            () ->
                (message.flags() & Hdf5File.SHARED) == 0
                    ? message.bytes()
                    : file.shared(message.bytes(), Hdf5File.ATTRIBUTE));
      }
    }
    try {
      ByteBuffer info = file.find(header, Hdf5File.ATTRIBUTE_INFO);
      long heap =
          info == null
              ? Hdf5File.UNDEFINED
              : file.address(info.position(2 + 2 * (info.get(1) & 1)));
      if (info != null && heap != Hdf5File.UNDEFINED) {
        Hdf5Heap dense = new Hdf5Heap(file, heap);
        for (var entry :
            new BTreeV2<AttributeNameForIndexedAttributesRecord>(file.storage, file.address(info))
                .getRecords()) {
          add(
              () -> {
                if (entry.getFlags().get(1)) {
                  throw new IOException("it is in a table of shared messages");
                }
                return dense.get(entry.getHeapId());
              });
        }
      }
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      doubt("its attributes", e);
    }
  }

  private void doubt(String what, Throwable e) {
    doubts.add(
        what
            + " cannot be read, so a mask or a scale may have been missed ("
            + Hdf5File.reason(e)
            + ")");
  }

  private void add(Source source) {
    String name = null;
    try {
      ByteBuffer in = source.message().slice().order(ByteOrder.LITTLE_ENDIAN);
      int version = in.get(0);
      int shared = version == 1 ? 0 : in.get(1);
      int padding = version == 1 ? 7 : 0;
      in.position(version == 3 ? 9 : 8);
      name =
          AttributeValues.text(
              Hdf5File.take(in, (in.getChar(2) + padding) & ~padding).limit(in.getChar(2)));
      ByteBuffer type = Hdf5File.take(in, (in.getChar(4) + padding) & ~padding);
      ByteBuffer space = Hdf5File.take(in, (in.getChar(6) + padding) & ~padding);
      all.put(
          name,
          value(
              Hdf5Type.of((shared & 1) == 0 ? type : file.shared(type, Hdf5File.DATATYPE)),
              Hdf5Space.of(file, (shared & 2) == 0 ? space : file.shared(space, Hdf5File.DATASPACE))
                  .size(),
              in));
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      if (name == null || Meaning.OF_STORED_VALUES.contains(name)) {
        doubt(name == null ? "one of its attributes" : "its " + name, e);
      } else if (!HIDDEN.contains(name)) {
        omitted.put(name, Hdf5File.reason(e));
      }
    }
  }

  private Object value(Hdf5Type type, long count, ByteBuffer in) throws IOException {
    if (type.kind() == Hdf5Type.Kind.OTHER) {
      throw new IOException("it is neither numbers nor text");
    }
    ByteBuffer bytes = Hdf5File.take(in, Math.toIntExact(count * type.bytes()));
    if (type.element() != null) {
      return AttributeValues.numbers(type.element(), bytes.order(type.order()));
    }
    List<Object> values = new ArrayList<>();
    while (bytes.hasRemaining()) {
      ByteBuffer one = Hdf5File.take(bytes, type.bytes());
      if (type.kind() == Hdf5Type.Kind.LIST_OF_REFERENCES) {
        ByteBuffer references = file.variableLength(one, file.storage.getSizeOfOffsets());
        values.add(references.hasRemaining() ? file.address(references) : Hdf5File.UNDEFINED);
      } else {
        values.add(
            AttributeValues.text(
                type.kind() == Hdf5Type.Kind.TEXT ? file.variableLength(one, 1) : one));
      }
    }
    return values.isEmpty() ? "" : AttributeValues.oneOrMany(values);
  }

  /** Returns an attribute's integers, or none. */
  List<Long> integers(String name) {
    Object value = all.get(name);
    return (value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
        .filter(Long.class::isInstance)
        .map(Long.class::cast)
        .toList();
  }

  /** Returns whether the dataset is a dimension, which may be a coordinate variable too. */
  boolean isScale() {
    return "DIMENSION_SCALE".equals(all.get("CLASS"));
  }

  /** Returns those that the file's owner wrote. */
  Map<String, Object> visible() {
    Map<String, Object> visible = new LinkedHashMap<>(all);
    visible.keySet().removeAll(HIDDEN);
    if (isScale()) {
      visible.keySet().removeAll(Set.of("CLASS", "NAME"));
    }
    return visible;
  }
}
