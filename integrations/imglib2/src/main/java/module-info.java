import org.jspecify.annotations.NullMarked;

/** A compressed array as a writable ImgLib2 image. */
@NullMarked
module io.zfp4j.imglib2 {
  requires transitive io.zfp4j.array;
  requires transitive net.imglib2;
  requires static transitive org.jspecify;

  exports io.zfp4j.imglib2;
}
