import org.jspecify.annotations.NullMarked;

/** A compressed 1D array as a fastutil list. */
@NullMarked
module io.zfp4j.fastutil {
  requires transitive io.zfp4j.array;
  requires transitive it.unimi.dsi.fastutil.core;
  requires static transitive org.jspecify;

  exports io.zfp4j.fastutil;
}
