package io.zfp4j.array.internal.tape;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.spi.BoxAccess;
import java.util.ArrayDeque;
import java.util.Deque;

/** A stack of one array's past states. */
public interface Checkpoints {
  /** Returns the most bytes that one state can take. */
  long bytesEach();

  void push();

  /** Gives the array its newest stored state. */
  void restore();

  void pop();

  /** Returns exact copies: of a plain array's values, or of a compressed array's blocks. */
  static Checkpoints exact(BoxAccess array) {
    Box all = Box.of(array.shape());
    Deque<BoxAccess> kept = new ArrayDeque<>();
    Deque<BoxAccess> spare = new ArrayDeque<>();
    return new Checkpoints() {
      @Override
      public long bytesEach() {
        return array instanceof View view ? view.mostBytesOfBlank() : array.bytes();
      }

      @Override
      public void push() {
        kept.push(spare.isEmpty() ? array.blank(all) : spare.pop());
        array.copy(all, kept.element(), all);
      }

      @Override
      public void restore() {
        kept.element().copy(all, array, all);
      }

      @Override
      public void pop() {
        spare.push(kept.pop());
      }
    };
  }

  /** Returns compressed copies of a plain array. */
  static Checkpoints compressed(BoxAccess array, Mode mode) {
    Tape tape =
        new Tape(array.shape(), array.type(), mode, Long.MAX_VALUE, null, Parallelism.serial());
    return new Checkpoints() {
      @Override
      public long bytesEach() {
        return tape.mostBytes();
      }

      @Override
      public void push() {
        tape.add(array);
      }

      @Override
      public void restore() {
        tape.read(tape.size() - 1, Box.of(array.shape()), array);
      }

      @Override
      public void pop() {
        tape.truncate(tape.size() - 1);
      }
    };
  }
}
