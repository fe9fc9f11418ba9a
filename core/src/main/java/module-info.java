import org.jspecify.annotations.NullMarked;

/** The zfp codec in pure Java, and its error bounds. */
@NullMarked
module io.zfp4j.core {
  requires static transitive org.jspecify;

  exports io.zfp4j;
  exports io.zfp4j.bounds;
  exports io.zfp4j.internal to
      io.zfp4j.array,
      io.zfp4j.zarr,
      io.zfp4j.files,
      io.zfp4j.cli;
  exports io.zfp4j.internal.geometry to
      io.zfp4j.array,
      io.zfp4j.zarr,
      io.zfp4j.files,
      io.zfp4j.cli;
  exports io.zfp4j.internal.kernel to
      io.zfp4j.array,
      io.zfp4j.cli;
  exports io.zfp4j.internal.format to
      io.zfp4j.array,
      io.zfp4j.zarr,
      io.zfp4j.files,
      io.zfp4j.cli;
  exports io.zfp4j.internal.codec to
      io.zfp4j.array,
      io.zfp4j.zarr,
      io.zfp4j.files,
      io.zfp4j.cli;
  exports io.zfp4j.internal.stream to
      io.zfp4j.array;
}
