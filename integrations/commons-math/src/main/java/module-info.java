import org.jspecify.annotations.NullMarked;

/** Commons Math vectors and matrices over compressed arrays. */
@NullMarked
module io.zfp4j.commonsmath {
  requires transitive io.zfp4j.array;
  requires transitive commons.math3;
  requires static transitive org.jspecify;

  exports io.zfp4j.commonsmath;
}
