package io.zfp4j.zarr;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Writes the stores that {@link ReleasedStoresTest} opens, and digests of each store's values.
 * {@code scripts/make-store-fixtures} compiles this file alone against the release, so it may use
 * only that release's public API.
 */
final class StoreFixtures {
  static final String DIGESTS = "digests.properties";

  /** One attribute of each JSON type. They are sorted, so that every run writes the same file. */
  static Map<String, Object> attributes() {
    Map<String, Object> attributes = new TreeMap<>();
    attributes.put("unit", "°C");
    attributes.put("step", 1200L);
    attributes.put("spacing", List.of(0.25, 1.5));
    attributes.put("periodic", true);
    attributes.put("source", Map.of("model", "heat"));
    attributes.put("comment", null);
    return attributes;
  }

  private StoreFixtures() {}

  public static void main(String[] args) throws IOException {
    Path root = Path.of(args[0]);
    for (ZarrFormat format : ZarrFormat.values()) {
      // The chunks overhang the array along both axes, and the one at (8, 8) is never written.
      ZarrArray sparse =
          builder(format, ScalarType.DOUBLE, Mode.fixedRate(12), 10, 13)
              .chunks(Shape.of(8, 8))
              .fillValue(-7.5)
              .attributes(attributes())
              .create(root.resolve("sparse-" + format));
      write(sparse, Box.of(8, 13));
      write(sparse, Box.of(2, 8).at(8, 0));

      ZarrArray snapshots =
          builder(format, ScalarType.FLOAT, Mode.fixedAccuracy(0x1p-10), 0, 5, 6)
              .create(root.resolve("snapshots-" + format));
      snapshots.append(values(ScalarType.FLOAT, Shape.of(5, 6), 0));
      snapshots.append(values(ScalarType.FLOAT, Shape.of(5, 6), 1));

      ZarrArray integers =
          builder(format, ScalarType.INT32, Mode.reversible(), 11)
              .chunks(Shape.of(8))
              .create(root.resolve("integers-" + format));
      write(integers, Box.of(11));
    }
    write(
        builder(ZarrFormat.V2, ScalarType.DOUBLE, Mode.reversible(), 6, 5)
            .chunks(Shape.of(4, 5))
            .separator('/')
            .fillValue(Double.NaN)
            .create(root.resolve("reversible-V2")),
        Box.of(4, 5));
    // The zfp codec's metadata states a rate as "fixed_rate" in 3D, but as "expert" in 2D.
    write(
        builder(ZarrFormat.V3, ScalarType.FLOAT, Mode.fixedRate(8), 5, 6, 7)
            .chunks(Shape.of(4, 8, 8))
            .separator('.')
            .create(root.resolve("cube-V3")),
        Box.of(5, 6, 7));
    write(
        builder(ZarrFormat.V3_ZFPY, ScalarType.DOUBLE, Mode.fixedPrecision(20), 5, 6, 7)
            .chunks(Shape.of(4, 8, 8))
            .create(root.resolve("cube-V3_ZFPY")),
        Box.of(5, 6, 7));

    List<String> digests = new ArrayList<>();
    try (Stream<Path> folders = Files.list(root)) {
      for (Path folder : folders.sorted().toList()) {
        ZarrArray store = ZarrArray.open(folder);
        String name = folder.getFileName().toString();
        digests.add(name + ".read=" + digest(store.read(Box.of(store.shape()))));
        // Loading compresses again where the array's blocks are not the chunks', so it can differ.
        if (store.type().isFloatingPoint()) {
          digests.add(name + ".load=" + digest(store.load()));
          digests.add(name + ".snapshot1=" + digest(store.loadSnapshot(1)));
        }
      }
    }
    Files.write(root.resolve(DIGESTS), digests);
  }

  private static ZarrBuilder builder(
      ZarrFormat format, ScalarType type, Mode mode, long... extents) {
    return ZarrArray.builder().format(format).type(type).mode(mode).extents(extents);
  }

  private static void write(ZarrArray store, Box box) throws IOException {
    store.write(box, values(store.type(), box.shape(), (int) box.shape().size()));
  }

  private static Field values(ScalarType type, Shape shape, int phase) {
    double[] wave = new double[(int) shape.size()];
    Arrays.setAll(wave, i -> 20 * StrictMath.sin(0.3 * i + phase));
    if (type == ScalarType.INT32) {
      return Field.of(Arrays.stream(wave).mapToInt(value -> (int) (1e8 * value)).toArray(), shape);
    }
    if (type == ScalarType.FLOAT) {
      float[] floats = new float[wave.length];
      for (int i = 0; i < wave.length; i++) {
        floats[i] = (float) wave[i];
      }
      return Field.of(floats, shape);
    }
    return Field.of(wave, shape);
  }

  static String digest(CompressedArray array) {
    return digest(Field.of(array.toArray(), array.shape()));
  }

  /** Returns the SHA-256 of the values as doubles, which hold every float and int exactly. */
  static String digest(Field values) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * (int) values.shape().size());
    LongStream.range(0, values.shape().size())
        .forEach(flat -> bytes.putLong(Double.doubleToLongBits(values.getFlat(flat))));
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes.array()));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
