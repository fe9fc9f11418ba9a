package io.zfp4j.array.internal.tape;

/**
 * The arithmetic of binomial checkpointing, after Griewank and Walther, "Algorithm 799: revolve"
 * (ACM TOMS 26, 2000). With c stored states, and no step taken more than r times, C(c + r, c) steps
 * can be reversed.
 */
public final class Binomial {
  private Binomial() {}

  /** Returns C(states + repeats, states). Callers keep it within a long. */
  private static long reach(long states, long repeats) {
    long reach = repeats < 0 ? 0 : 1;
    for (long n = 1; n <= Math.min(states, repeats); n++) {
      long factor = Math.max(states, repeats) + n;
      reach = reach / n * factor + reach % n * factor / n;
    }
    return reach;
  }

  /** Returns the most times that any one step is taken on the way to later ones. */
  public static int repeats(int steps, int states) {
    int repeats = states == 1 ? Math.max(0, steps - 1) : 0;
    while (reach(states, repeats) < steps) {
      repeats++;
    }
    return repeats;
  }

  /** Returns the least forward steps with which a run can be reversed. */
  public static long forwardSteps(int steps, int states) {
    long repeats = repeats(steps, states);
    return repeats * steps - reach(states + 1L, repeats - 1);
  }

  /** Returns how many of at least two steps to take before the next state is stored. */
  public static int stepsToNextState(int steps, int states) {
    int repeats = repeats(steps, states);
    return (int) Math.min(reach(states, repeats - 1), steps - reach(states - 1, repeats - 1));
  }
}
