package io.zfp4j.stencil.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Catches a kernel that changes or keeps its inputs. The kernel gets copies, which are compared
 * with the originals after the call, and then filled with NaN.
 */
final class KernelCheck {
  private static final class Input {
    final String variable;
    final double[] original;
    final double[] copy;

    Input(String variable, double[] original) {
      this.variable = variable;
      this.original = original;
      copy = original.clone();
    }
  }

  private final List<Input> inputs = new ArrayList<>();

  void beginRow() {
    inputs.clear();
  }

  double[] lend(String variable, double[] original) {
    inputs.add(new Input(variable, original));
    return inputs.get(inputs.size() - 1).copy;
  }

  void endRow() {
    for (Input input : inputs) {
      if (!Arrays.equals(input.original, input.copy)) {
        throw new IllegalStateException(
            "the kernel changed its input "
                + input.variable
                + "; write only to row.out(...) and row.temporary()");
      }
      Arrays.fill(input.copy, Double.NaN);
    }
  }
}
