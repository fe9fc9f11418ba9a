package io.zfp4j.files.internal;

import io.zfp4j.internal.ChannelIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;

/** What a file seems to be from its first bytes, and what to do about one that cannot be read. */
public enum FileKind {
  ZFP("a zfp stream", "decompress it first, or open it with CompressedArray.load", "zfp\5"),
  NPY("a .npy file", "", "\u0093NUMPY"),
  ZIP("a .npz or zip archive", "", "PK\3\4", "PK\5\6"),
  GZIP("a gzip file", "", "\u001f\u008b\b"),
  HDF5("an HDF5 or netCDF-4 file", "", "\u0089HDF\r\n\u001a\n"),
  NETCDF3("a netCDF-3 file", "", "CDF\1", "CDF\2", "CDF\5"),
  HDF4("an HDF4 file", "convert it with: h4toh5 IN OUT.h5", "\16\3\23\1"),
  TIFF(
      "a TIFF or GeoTIFF file",
      "convert it with: gdal_translate -of netCDF IN OUT.nc",
      "II*\0",
      "MM\0*",
      "II+\0",
      "MM\0+"),
  IMAGE(
      "a PNG or JPEG image",
      "convert it with: gdal_translate -of netCDF IN OUT.nc",
      "\u0089PNG\r\n",
      "\u00ff\u00d8\u00ff\u00e0",
      "\u00ff\u00d8\u00ff\u00e1",
      "\0\0\0\fjP  "),
  FITS(
      "a FITS file",
      "convert it in Python: numpy.save('OUT.npy', astropy.io.fits.getdata('IN'))",
      "SIMPLE  ="),
  MATLAB(
      "a MATLAB file of version 5 to 7",
      "convert it in Python: numpy.save('OUT.npy', scipy.io.loadmat('IN')['NAME'])",
      "MATLAB 5.0"),
  PARQUET(
      "a Parquet file",
      "convert it in Python: numpy.save('OUT.npy', pandas.read_parquet('IN').to_numpy())",
      "PAR1"),
  GRIB("a GRIB file", "convert it with: cdo -f nc4 copy IN OUT.nc", "GRIB"),
  PACKED(
      "a bzip2, xz or Zstandard file",
      "unpack it into a pipe, and give - as the input",
      "BZh",
      "\u00fd7zXZ\0",
      "(\u00b5/\u00fd"),
  SEG_Y("a SEG-Y file", "convert it in Python: numpy.save('OUT.npy', segyio.tools.cube('IN'))"),
  TEXT(
      "text",
      "convert it in Python: numpy.save('OUT.npy', numpy.loadtxt('IN')), with delimiter=',' for"
          + " CSV"),
  UNKNOWN("of no known format", "");

  private static final int SEG_Y_FORMAT_CODE = 3224;
  private static final byte EBCDIC_C = (byte) 0xC3;
  private static final byte EBCDIC_SPACE = 0x40;

  private final String description;
  private final String remedy;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> magics;

  FileKind(String description, String remedy, String... magics) {
    this.description = description;
    this.remedy = remedy;
    this.magics = List.of(magics);
  }

  public static FileKind of(ByteBuffer head) {
    String text = StandardCharsets.ISO_8859_1.decode(head.duplicate()).toString();
    for (FileKind kind : values()) {
      if (kind.magics.stream().anyMatch(text::startsWith)) {
        return kind;
      }
    }
    // HDF5 may follow a block of the user's own, as in MATLAB's files.
    if (IntStream.of(512, 1024, 2048).anyMatch(at -> text.startsWith(HDF5.magics.get(0), at))) {
      return HDF5;
    }
    if (head.limit() > SEG_Y_FORMAT_CODE + 1
        && (head.get(0) == EBCDIC_C || head.get(0) == 'C' || head.get(0) == EBCDIC_SPACE)
        && head.getShort(SEG_Y_FORMAT_CODE) >= 1
        && head.getShort(SEG_Y_FORMAT_CODE) <= 16) {
      return SEG_Y;
    }
    // A heading may have a few characters beyond ASCII.
    return !text.isEmpty()
            && text.chars().noneMatch(c -> c < ' ' && !Character.isWhitespace(c))
            && text.chars().filter(c -> c > '~').count() <= text.length() / 8
        ? TEXT
        : UNKNOWN;
  }

  /**
   * Returns where HDF5's signature is: at 0, or after a user block of 512 bytes times a power of 2.
   * It is -1 if there is none.
   */
  static long hdf5Start(FileChannel file) throws IOException {
    ByteBuffer signature = StandardCharsets.ISO_8859_1.encode(HDF5.magics.get(0));
    long position = file.position();
    long at = 0;
    while (at + signature.limit() <= file.size()
        && !ChannelIo.bytesAt(file, at, signature.limit()).equals(signature)) {
      at = Math.max(512, 2 * at);
    }
    file.position(position);
    return at + signature.limit() <= file.size() ? at : -1;
  }

  /** Returns whether a signature told this, and not a guess. */
  public boolean isCertain() {
    return !magics.isEmpty();
  }

  /** Returns whether {@link Formats} can open such a file. */
  public boolean isReadable() {
    return remedy.isEmpty() && this != UNKNOWN;
  }

  public String description() {
    return description;
  }

  /** Returns the description, with any way to make such a file readable. */
  public String withRemedy() {
    return remedy.isEmpty() ? description : description + "; " + remedy;
  }
}
