package io.zfp4j.files.internal;

import io.zfp4j.internal.PieceStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A .npz file, or any zip archive of files that {@link Formats#unwrapped} reads. */
final class ZipContainer implements Container {
  private final Input input;
  private final ZipFile zip;

  /** By their whole names. Of two with one name, the later counts. */
  final Map<String, ZipEntry> entries = new LinkedHashMap<>();

  ZipContainer(Input input) throws IOException {
    this.input = input;
    try {
      zip = input.closesToo(new ZipFile(input.asPath().toFile()));
      zip.stream()
          .filter(entry -> !entry.isDirectory())
          .forEach(entry -> entries.put(entry.getName(), entry));
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw new IOException(
          input.name() + " is a truncated or damaged archive: " + e.getMessage(), e);
    }
  }

  private static String withoutSuffix(String name) {
    return name.replaceFirst("\\.npy$", "");
  }

  String name() {
    return input.name();
  }

  @Override
  public List<String> names() {
    return entries.keySet().stream().map(ZipContainer::withoutSuffix).distinct().toList();
  }

  @Override
  public @Nullable FieldInput open(String name, Hints hints) throws IOException {
    ZipEntry entry =
        entries.getOrDefault(withoutSuffix(name) + ".npy", entries.get(withoutSuffix(name)));
    if (entry == null) {
      return null;
    }
    Input member = input.derive(name + " in " + input.name(), verified(entry));
    return Formats.unwrapped(member, FileKind.of(member.head()), hints, "zipped ");
  }

  /** {@link ZipFile} does not check an entry against its checksum. */
  InputStream verified(ZipEntry entry) throws IOException {
    CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
    return new PieceStream() {
      @Override
      protected @Nullable ByteBuffer next() throws IOException {
        byte[] piece = in.readNBytes(PIECE_BYTES);
        if (piece.length == 0 && in.getChecksum().getValue() != entry.getCrc()) {
          throw new IOException(
              entry.getName() + " in " + input.name() + " is damaged: its checksum is wrong");
        }
        return piece.length == 0 ? null : ByteBuffer.wrap(piece);
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }
}
