import org.jspecify.annotations.NullMarked;

/** Reads and writes Zarr arrays whose chunks are zfp. */
@NullMarked
module io.zfp4j.zarr {
  requires transitive io.zfp4j.array;
  requires aircompressor;
  requires com.google.gson;
  requires static transitive org.jspecify;

  exports io.zfp4j.zarr;
  exports io.zfp4j.zarr.internal to
      io.zfp4j.files,
      io.zfp4j.cli;
}
