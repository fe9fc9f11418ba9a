package io.zfp4j.examples.compare;

import io.zfp4j.Field;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A solver written twice: as a stencil, and as the ordinary loop over nested arrays. */
public interface Example {
  Shape shape();

  default ScalarType type() {
    return ScalarType.DOUBLE;
  }

  Stencil stencil();

  /** Returns the stencil's fields. The first is the one to look at. */
  List<Variable> fields();

  /** Binds the masks and profiles, which are not among the {@link #fields}. */
  default SolverBuilder bindOthers(SolverBuilder builder) {
    return builder;
  }

  /** Returns the bytes of the masks. */
  default long otherBytes() {
    return 0;
  }

  /** Returns a field's starting value at a flat index. */
  double start(Variable field, long flat);

  /** Returns all starting values, in memory. */
  default Map<Variable, Field> start() {
    Map<Variable, Field> fields = new LinkedHashMap<>();
    for (Variable field : fields()) {
      double[] doubles =
          LongStream.range(0, shape().size()).mapToDouble(flat -> start(field, flat)).toArray();
      float[] floats = new float[doubles.length];
      IntStream.range(0, floats.length).forEach(i -> floats[i] = (float) doubles[i]);
      fields.put(
          field,
          type() == ScalarType.FLOAT ? Field.of(floats, shape()) : Field.of(doubles, shape()));
    }
    return fields;
  }

  /** Returns the plain twin in its starting state. */
  Twin twin();

  /** The solver on plain arrays. */
  interface Twin {
    void step(int threads);

    /** Returns a value of the first field. */
    double get(long flat);

    /** Returns the bytes of all its values. */
    long bytes();
  }

  /** Runs the iterations of a twin's outer loop, as one range for each thread. */
  static void loop(int from, int to, int threads, IntConsumer body) {
    long count = Math.max(0, to - from);
    IntStream.range(0, threads)
        .parallel()
        .forEach(
            t ->
                IntStream.range(
                        from + (int) (count * t / threads),
                        from + (int) (count * (t + 1) / threads))
                    .forEach(body));
  }
}
