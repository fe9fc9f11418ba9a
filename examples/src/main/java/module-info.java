import org.jspecify.annotations.NullMarked;

/** Solvers on compressed state, for the demo and the benchmark to run. */
@NullMarked
module io.zfp4j.examples {
  requires transitive io.zfp4j.array;
  requires static transitive org.jspecify;

  exports io.zfp4j.examples to
      io.zfp4j.cli,
      io.zfp4j.bench;
  exports io.zfp4j.examples.compare to
      io.zfp4j.cli,
      io.zfp4j.bench;
}
