package io.zfp4j.files.internal;

import io.zfp4j.zarr.internal.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/** Finds the field in a file, by the file's contents and not by its name. */
public final class Formats {
  private Formats() {}

  /**
   * Returns the arrays of an archive, a netCDF or HDF5 file or a Zarr store; none for other
   * formats.
   */
  public static Optional<Container> container(Input input) throws IOException {
    if (input.store().isPresent()) {
      return Optional.of(ZarrCatalog.read(input, input.store().get()));
    }
    return switch (input.kind()) {
      case ZIP -> {
        ZipContainer archive = new ZipContainer(input);
        Store store = ZippedStore.in(archive);
        yield Optional.of(store == null ? archive : ZarrCatalog.read(input, store));
      }
      case HDF5 -> Optional.of(Hdf5Catalog.read(input));
      case NETCDF3 -> Optional.of(Netcdf3.read(input));
      default -> Optional.empty();
    };
  }

  /** Opens a file's field, which lasts until the input is closed. No values are read yet. */
  public static FieldInput open(Input input, Hints hints) throws IOException {
    FileKind kind = input.kind();
    if (input.store().isEmpty() && (!kind.isReadable() || isRawAfterAll(input, kind, hints))) {
      return unwrapped(input, FileKind.UNKNOWN, hints, "");
    }
    if (kind == FileKind.GZIP) {
      Input inner = input.derive(input.name(), new GZIPInputStream(input.asStream(), 1 << 16));
      return unwrapped(inner, FileKind.of(inner.head()), hints, "gzipped ");
    }
    Optional<Container> container = container(input);
    return container.isEmpty()
        ? unwrapped(input, kind, hints, "")
        : open(container.get(), input, hints);
  }

  /** Opens the array that was named, or the only one. */
  public static FieldInput open(Container container, Input input, Hints hints) throws IOException {
    List<String> names = container.choices();
    String name = hints.array() == null && names.size() == 1 ? names.get(0) : hints.array();
    FieldInput field = name == null ? null : container.open(name, hints.withoutArray());
    List<String> failures =
        container.unreadable().entrySet().stream()
            .limit(20)
            .map(
                entry ->
                    entry.getKey() + " in " + input.name() + " cannot be read: " + entry.getValue())
            .toList();
    if (field != null) {
      if (hints.array() == null) {
        failures.forEach(failure -> field.warn(name + " was taken, because " + failure));
      }
      return field;
    }
    if (names.isEmpty()) {
      throw new IOException(
          failures.isEmpty() ? input.name() + " holds no array of numbers" : failures.get(0));
    }
    List<String> shown = new ArrayList<>();
    for (String each : names.subList(0, Math.min(names.size(), 20))) {
      shown.add(each + " (" + container.describe(each) + ")");
    }
    throw new IllegalArgumentException(
        input.name()
            + (name == null ? " holds " + names.size() + " arrays" : " has no array named " + name)
            + "; choose with "
            + input.advise(Advice.ARRAY)
            + " from: "
            + String.join(", ", shown)
            + (shown.size() < names.size() ? ", ..." : "")
            + (failures.isEmpty() ? "" : "; " + failures.get(0)));
  }

  /** Raw values can start like anything, so a file of just their length is taken for them. */
  private static boolean isRawAfterAll(Input input, FileKind kind, Hints hints) throws IOException {
    Layout raw = hints.rawLayout();
    if (raw == null || hints.array() != null || (kind == FileKind.NPY && input.isFile())) {
      return false;
    }
    input.asFile();
    return input.remaining() == hints.headerBytes() + raw.bytes();
  }

  /** Opens a .npy file, Fortran records or raw values. */
  static FieldInput unwrapped(Input input, FileKind kind, Hints hints, String wrapping)
      throws IOException {
    if (hints.array() != null) {
      throw new IllegalArgumentException(
          input.advise(Advice.ARRAY)
              + " is for .npz, netCDF, HDF5 and Zarr files, and "
              + input.name()
              + " is none of those");
    }
    if (kind == FileKind.NPY && hints.headerBytes() == 0) {
      return new FieldInput(input, Npy.read(input.channel()), wrapping + ".npy")
          .agreeingWith(hints);
    }
    Layout layout = hints.rawLayout();
    FileKind seems = FileKind.of(input.head());
    if (layout == null) {
      throw new IOException(
          input.name()
              + (seems == FileKind.UNKNOWN
                  ? " does not describe itself; for raw values or Fortran records, "
                      + input.advise(Advice.DESCRIBE_RAW)
                  : seems.isReadable() && !wrapping.isEmpty() && hints.headerBytes() == 0
                      ? " holds " + seems.description() + "; unpack it first"
                      : seems.isReadable()
                          ? " describes itself; leave out " + input.advise(Advice.HEADER_BYTES)
                          : " seems to be " + wrapping + seems.withRemedy()));
    }
    input.skip(hints.headerBytes());
    FortranRecords records = FortranRecords.find(input, layout, hints.byteOrder());
    if (records != null) {
      return new FieldInput(
          input.derive(input.name(), records), records.layout(), wrapping + "Fortran records");
    }
    return new FieldInput(input, layout, wrapping + "raw").asRaw(seems);
  }
}
