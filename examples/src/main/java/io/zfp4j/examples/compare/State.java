package io.zfp4j.examples.compare;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Mode;
import io.zfp4j.array.ArrayBuilder;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** An example's fields as compressed arrays. */
public final class State {
  private final Example example;
  private final Map<Variable, CompressedArray> arrays = new LinkedHashMap<>();

  /** Creates the starting state. */
  public State(Example example, Mode mode) {
    this(example, builder -> builder.mode(mode));
  }

  /** Creates the starting state, with any settings for its arrays. */
  public State(Example example, UnaryOperator<ArrayBuilder<CompressedArray>> settings) {
    this.example = example;
    for (Variable field : example.fields()) {
      CompressedArray array =
          settings
              .apply(CompressedArray.builder(example.shape()).scalarType(example.type()))
              .build();
      array.setAllFlat(flat -> example.start(field, flat));
      arrays.put(field, array);
    }
  }

  public CompressedArray array(Variable field) {
    return requireNonNull(arrays.get(field));
  }

  /** Returns the field to look at. */
  public CompressedArray first() {
    return array(example.fields().get(0));
  }

  /** Returns a builder of the example's solver, with all fields bound. */
  public SolverBuilder solver() {
    return solver(example.stencil());
  }

  /** As {@link #solver()}, for another stencil with the same fields. */
  public SolverBuilder solver(Stencil stencil) {
    SolverBuilder builder = example.bindOthers(stencil.solver());
    arrays.forEach(builder::bind);
    return builder;
  }

  public long bytes() {
    return example.otherBytes()
        + arrays.values().stream().mapToLong(CompressedArray::totalBytes).sum();
  }
}
