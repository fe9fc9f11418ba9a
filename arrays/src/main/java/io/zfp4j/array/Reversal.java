package io.zfp4j.array;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.spi.PlainAccess;
import io.zfp4j.array.internal.tape.Binomial;
import io.zfp4j.array.internal.tape.Checkpoints;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Visits the states of a run in reverse order, while it stores only a few of them and recomputes
 * the others. No schedule with as many stored states takes fewer forward steps.
 *
 * <pre>{@code
 * Reversal reversal = Reversal.builder(1000)
 *     .state(u).forward(step -> diffuse(u)).memoryBytes(256 << 20).build();
 * System.out.println(reversal); // what it will store and recompute
 * reversal.run(step -> adjoint(u, step)); // for 999, 998, ..., 0
 * }</pre>
 *
 * <p>States are stored exactly, unless {@link Builder#checkpointMode} is set. So a replay has the
 * bits of the first run, also on lossy compressed arrays, which are flushed after each forward step
 * to that end. For one thread at a time.
 */
public final class Reversal {
  private final int steps;
  private final int states;
  private final long stateBytes;
  private final List<BoxAccess> arrays;
  private final @Nullable Mode mode;
  private final IntConsumer forward;
  private final IntConsumer restored;

  private Reversal(Builder builder, IntConsumer forward) {
    steps = builder.steps;
    arrays = List.copyOf(builder.arrays);
    mode = builder.mode;
    this.forward = forward;
    restored = builder.restored;
    stateBytes = newStacks().stream().mapToLong(Checkpoints::bytesEach).sum();
    if (builder.memoryBytes < stateBytes) {
      throw new IllegalArgumentException(
          "one stored state takes up to "
              + stateBytes
              + " bytes, but memoryBytes is "
              + builder.memoryBytes);
    }
    long useful = Math.max(1, steps - 1);
    states = (int) Math.min(useful, Math.min(builder.states, builder.memoryBytes / stateBytes));
  }

  /** Returns a builder for a run of this many steps. */
  public static Builder builder(int steps) {
    if (steps < 0) {
      throw new IllegalArgumentException("steps must not be negative, but is " + steps);
    }
    return new Builder(steps);
  }

  private List<Checkpoints> newStacks() {
    return arrays.stream()
        .map(
            array ->
                mode == null || array instanceof BlockAccess
                    ? Checkpoints.exact(array)
                    : Checkpoints.compressed(array, mode))
        .toList();
  }

  /** Returns the most states that are stored at once, the first included. */
  public int states() {
    return states;
  }

  /** Returns the most bytes that the stored states take. */
  public long memoryBytes() {
    return states * stateBytes;
  }

  /** Returns how often {@link #run} will call the forward step, its first time through included. */
  public long forwardSteps() {
    return Binomial.forwardSteps(steps, states);
  }

  /**
   * Runs forward from what the arrays hold now, and calls {@code backward} for each step from the
   * last down to 0. In that call the arrays hold the state <em>before</em> that step. It may change
   * them, such as by taking the step itself. What a callback throws ends the run.
   */
  public void run(IntConsumer backward) {
    requireNonNull(backward, "backward");
    List<Checkpoints> stacks = newStacks();
    Deque<Integer> stored = new ArrayDeque<>(List.of(0));
    flush();
    stacks.forEach(Checkpoints::push);
    for (int end = steps; end > 0; end--) {
      int step = stored.element();
      if (end < steps) {
        stacks.forEach(Checkpoints::restore);
      }
      restored.accept(step);
      while (step < end - 1) {
        int next = step + Binomial.stepsToNextState(end - step, states - stored.size() + 1);
        for (; step < next; step++) {
          forward.accept(step);
          flush();
        }
        if (step < end - 1) {
          stacks.forEach(Checkpoints::push);
          stored.push(step);
        }
      }
      backward.accept(step);
      if (stored.element() == step) {
        stacks.forEach(Checkpoints::pop);
        stored.pop();
      }
    }
  }

  /** Pending writes would otherwise be rounded at other moments in a replay. */
  private void flush() {
    for (BoxAccess array : arrays) {
      if (array instanceof View view) {
        view.state().flush();
      }
    }
  }

  /** Returns what will be stored and recomputed, in a sentence. The wording may change. */
  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "steps: %d; stored states: %d, in up to %d bytes; forward steps: %d; most repeats of one"
            + " step: %d",
        steps,
        states,
        memoryBytes(),
        forwardSteps(),
        Binomial.repeats(steps, states));
  }

  /**
   * The settings of a reversal. It needs a state, a forward step, and {@link #memoryBytes} or
   * {@link #maxStates}. Not thread-safe.
   */
  public static final class Builder {
    private final int steps;
    private final List<BoxAccess> arrays = new ArrayList<>();
    private @Nullable IntConsumer forward;
    private @Nullable Mode mode;
    private long memoryBytes = Long.MAX_VALUE;
    private int states = Integer.MAX_VALUE;
    private boolean limited;

    /** Is told the step whose state the arrays have been given. */
    IntConsumer restored = step -> {};

    private Builder(int steps) {
      this.steps = steps;
    }

    /**
     * Adds an array to the state. The state must be <b>all that the forward step changes and reads
     * again later</b>; anything left out keeps its newest values in a replay.
     *
     * @throws IllegalArgumentException if the array is read-only, or is a view that shares blocks
     *     with cells outside it
     */
    public Builder state(CompressedArray array) {
      return add(array.shown());
    }

    /** As {@link #state(CompressedArray)}, for plain values in row-major order. */
    public Builder state(double[] values, Shape shape) {
      return add(PlainAccess.flat(values, shape));
    }

    /** As {@link #state(CompressedArray)}, for plain values in row-major order. */
    public Builder state(float[] values, Shape shape) {
      return add(PlainAccess.flat(values, shape));
    }

    /** As {@link #state(CompressedArray)}, for a plain rectangular array. */
    public Builder state(double[][] values) {
      return add(PlainAccess.nested(values, 2));
    }

    /** As {@link #state(CompressedArray)}, for a plain rectangular array. */
    public Builder state(float[][] values) {
      return add(PlainAccess.nested(values, 2));
    }

    /** As {@link #state(CompressedArray)}, for a plain rectangular array. */
    public Builder state(double[][][] values) {
      return add(PlainAccess.nested(values, 3));
    }

    /** As {@link #state(CompressedArray)}, for a plain rectangular array. */
    public Builder state(float[][][] values) {
      return add(PlainAccess.nested(values, 3));
    }

    Builder add(BoxAccess array) {
      if (array instanceof View view && (view.isReadOnly() || !view.hasWholeBlocks())) {
        throw new IllegalArgumentException(
            view.isReadOnly()
                ? "a read-only array cannot be restored, and need not be part of the state"
                : "this view shares blocks with other cells, which restoring it would change; give"
                    + " the whole array");
      }
      arrays.add(array);
      return this;
    }

    /**
     * Sets what takes the state from before a step, whose number it gets, to after it. It is called
     * several times for most steps, and must do the same each time. It must leave the new state
     * <b>in the very arrays</b> that were given to {@link #state}, and not in new ones.
     */
    public Builder forward(IntConsumer step) {
      forward = requireNonNull(step, "step");
      return this;
    }

    /**
     * Stores as many states as surely fit in these bytes. Without a fixed rate, each counts at its
     * worst, which is more than its raw size; {@link #maxStates} is then the better setting.
     */
    public Builder memoryBytes(long bytes) {
      memoryBytes = bytes;
      limited = true;
      return this;
    }

    /**
     * Stores at most this many states, the first included; fewer if {@link #memoryBytes} holds
     * fewer.
     */
    public Builder maxStates(int count) {
      if (count < 1) {
        throw new IllegalArgumentException("maxStates must be at least 1, not " + count);
      }
      states = count;
      limited = true;
      return this;
    }

    /**
     * Compresses the stored states of plain arrays, so that more fit. In a lossy mode <b>a replay
     * then differs from the first run</b>: it starts from rounded values, and a state that is
     * stored during a replay is rounded once more. Compressed arrays are always stored as they are.
     */
    public Builder checkpointMode(Mode mode) {
      this.mode = requireNonNull(mode, "mode");
      return this;
    }

    /**
     * Returns the reversal. Nothing is stored until it runs.
     *
     * @throws IllegalStateException if a setting is missing
     * @throws IllegalArgumentException if the memory does not hold one state
     */
    public Reversal build() {
      if (arrays.isEmpty() || forward == null || !limited) {
        throw new IllegalStateException(
            "a reversal needs "
                + (arrays.isEmpty()
                    ? "state(...)"
                    : forward == null ? "forward(...)" : "memoryBytes(...) or maxStates(...)"));
      }
      return new Reversal(this, forward);
    }
  }
}
