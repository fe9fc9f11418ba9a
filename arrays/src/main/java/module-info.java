import org.jspecify.annotations.NullMarked;

/**
 * Compressed arrays that stand in for {@code double[]}, {@code double[][]} and {@code
 * double[][][]}.
 */
@NullMarked
module io.zfp4j.array {
  requires transitive io.zfp4j.core;
  requires transitive io.zfp4j.cache;
  requires org.objectweb.asm;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;

  exports io.zfp4j.array;
  exports io.zfp4j.stencil;
  exports io.zfp4j.array.internal.spi to
      io.zfp4j.zarr,
      io.zfp4j.files;
}
