package io.zfp4j.hdf5;

import io.jhdf.api.DatasetCreationOptions;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.Filter;
import io.zfp4j.Header;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.ZfpCodec;
import io.zfp4j.ZfpFormatException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.ServiceLoader;

/**
 * HDF5 filter 32013, compatible with LLNL's H5Z-ZFP. jHDF finds it by {@link ServiceLoader}, so
 * reading needs only this jar. Thread-safe.
 *
 * <pre>{@code
 * file.putDataset("t", values, ZfpFilter.options(ScalarType.FLOAT, Mode.fixedAccuracy(0.01), 16, 64, 64));
 * }</pre>
 */
public final class ZfpFilter implements Filter {
  /** The filter's registered number. */
  public static final int ID = 32013;

  /** The first parameter that we write: zfp 1.0.0, codec 5, filter 1.1.0. */
  private static final int VERSIONS = 0x10005110;

  private static final int FIRST_FILTER_WITH_CODEC_FIELD = 0x110;
  private static final int CODEC_VERSION = 5;

  /** "zfp" as the top of a word, where a big-endian writer leaves it. */
  private static final int SWAPPED_MAGIC = 'z' << 16 | 'f' << 8 | 'p';

  /** Creates the filter. */
  public ZfpFilter() {}

  /**
   * Returns the options for writing a dataset of this type in chunks of these extents. A chunk that
   * overhangs the dataset is filled with zeros, which at a fixed rate costs its edge accuracy; use
   * chunks that divide the dataset, or a fixed accuracy.
   *
   * @throws IllegalArgumentException as {@link #parameters} does
   */
  public static DatasetCreationOptions options(ScalarType type, Mode mode, int... chunkExtents) {
    return DatasetCreationOptions.builder()
        .chunkDimensions(chunkExtents)
        .filter(new ZfpFilter(), parameters(type, mode, chunkExtents))
        .build();
  }

  /**
   * Returns the filter's stored parameters, for use with other dataset options. The type must be
   * the dataset's: the filter sees only bytes, and cannot tell floats from 32-bit integers.
   *
   * @throws IllegalArgumentException if the type is narrower than 32 bits, the mode does not suit
   *     it, or the chunk does not have 1 to 4 axes that are longer than 1
   */
  public static int[] parameters(ScalarType type, Mode mode, int... chunkExtents) {
    if (type != type.widened()) {
      throw new IllegalArgumentException(
          "the HDF5 filter holds 32- and 64-bit values, not " + type);
    }
    long[] extents =
        Arrays.stream(chunkExtents).filter(extent -> extent != 1).asLongStream().toArray();
    if (extents.length < 1 || extents.length > 4) {
      throw new IllegalArgumentException(
          "a chunk needs 1 to 4 axes that are longer than 1, but is "
              + Arrays.toString(chunkExtents));
    }
    byte[] header = Header.of(type, Shape.of(extents), mode).toBytes();
    int[] parameters = new int[1 + (header.length + 3) / Integer.BYTES];
    parameters[0] = VERSIONS;
    // jHDF hands over values in the machine's order, and the header's order says which that was.
    ByteBuffer.wrap(Arrays.copyOf(header, header.length + 3))
        .order(ByteOrder.nativeOrder())
        .asIntBuffer()
        .get(parameters, 1, parameters.length - 1);
    return parameters;
  }

  @Override
  public int getId() {
    return ID;
  }

  @Override
  public String getName() {
    return "H5Z-ZFP";
  }

  @Override
  public byte[] decode(byte[] chunk, int[] parameters) {
    try {
      Header header = header(parameters);
      ByteArrayOutputStream values = new ByteArrayOutputStream();
      codec(header, parameters)
          .decompress(
              Channels.newChannel(new ByteArrayInputStream(chunk)), Channels.newChannel(values));
      return values.toByteArray();
    } catch (ZfpFormatException | IOException e) {
      throw new HdfFilterException("cannot decode a zfp chunk: " + e.getMessage(), e);
    }
  }

  @Override
  public byte[] encode(byte[] values, int[] parameters) {
    try {
      Header header = header(parameters);
      if (values.length != header.shape().size() * header.type().bytes()) {
        throw new IllegalArgumentException(
            "it has " + values.length + " bytes, but the filter's parameters describe " + header);
      }
      ByteArrayOutputStream chunk = new ByteArrayOutputStream();
      codec(header, parameters)
          .compress(
              header.type(),
              header.shape(),
              Channels.newChannel(new ByteArrayInputStream(values)),
              Channels.newChannel(chunk));
      return chunk.toByteArray();
    } catch (ZfpFormatException | IllegalArgumentException | IOException e) {
      throw new HdfFilterException("cannot encode a zfp chunk: " + e.getMessage(), e);
    }
  }

  private static Header header(int[] parameters) {
    // The C plugin leaves the user's mode number here if it cannot handle a dataset, and HDF5 then
    // skips it.
    if (parameters.length < 4 || parameters[0] >>> 16 == 0) {
      throw new ZfpFormatException(
          "the filter's parameters hold no zfp header; if HDF5 skipped the filter for this dataset,"
              + " jHDF cannot read it",
          0);
    }
    int codec = parameters[0] >>> 12 & 0xF;
    if ((parameters[0] & 0xFFF) >= FIRST_FILTER_WITH_CODEC_FIELD && codec != CODEC_VERSION) {
      throw new ZfpFormatException(
          "the dataset has zfp codec version " + codec + ", but only version 5 can be read", 0);
    }
    ByteBuffer bytes =
        ByteBuffer.allocate((parameters.length - 1) * Integer.BYTES)
            .order(writersOrder(parameters));
    bytes.asIntBuffer().put(parameters, 1, parameters.length - 1);
    return Header.read(bytes);
  }

  private static ByteOrder writersOrder(int[] parameters) {
    return parameters[1] >>> Byte.SIZE == SWAPPED_MAGIC
        ? ByteOrder.BIG_ENDIAN
        : ByteOrder.LITTLE_ENDIAN;
  }

  private static ZfpCodec codec(Header header, int[] parameters) {
    return ZfpCodec.builder()
        .mode(header.mode())
        .headerless(header.type(), header.shape())
        .paddingBits(Byte.SIZE)
        .rawByteOrder(writersOrder(parameters))
        .maxDecodedBytes(Integer.MAX_VALUE - 8)
        .build();
  }
}
