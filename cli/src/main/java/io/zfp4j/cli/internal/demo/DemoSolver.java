package io.zfp4j.cli.internal.demo;

import io.zfp4j.examples.compare.AcousticWaveComparison;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.examples.compare.GrayScottComparison;
import io.zfp4j.examples.compare.HeatComparison;
import io.zfp4j.examples.compare.ShallowWaterComparison;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;

/** The solvers that the demo can run, with sizes and steps that take a few seconds. */
enum DemoSolver {
  HEAT("Heat diffusion", 192, 32, 16, HeatComparison::cube),
  WAVE("An acoustic wave", 160, 120, 4, n -> new AcousticWaveComparison(n, 0)),
  SHALLOW_WATER("Shallow water", 1024, 640, 32, ShallowWaterComparison::new),
  GRAY_SCOTT("Gray-Scott", 768, 1920, 32, GrayScottComparison::new);

  final String title;
  final int size;
  final int steps;
  final int stepsPerWriteBack;

  @SuppressWarnings("ImmutableEnumChecker") // These functions have no state.
  final IntFunction<Example> ofSize;

  DemoSolver(
      String title, int size, int steps, int stepsPerWriteBack, IntFunction<Example> ofSize) {
    this.title = title;
    this.size = size;
    this.steps = steps;
    this.stepsPerWriteBack = stepsPerWriteBack;
    this.ofSize = ofSize;
  }

  static DemoSolver named(String name) {
    return Arrays.stream(values())
        .filter(solver -> solver.toString().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--solver must be one of " + Arrays.toString(values()) + ", not " + name));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
