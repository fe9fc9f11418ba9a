package io.zfp4j.cli.internal.demo;

import io.zfp4j.examples.compare.AcousticWaveComparison;
import io.zfp4j.examples.compare.ElasticWaveComparison;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.examples.compare.GrayScottComparison;
import io.zfp4j.examples.compare.HeatComparison;
import io.zfp4j.examples.compare.LatticeBoltzmannComparison;
import io.zfp4j.examples.compare.ShallowWaterComparison;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;

/** The solvers that the demo can run, with sizes and steps that take a few seconds. */
enum DemoSolver {
  HEAT("Heat diffusion", 192, 48, HeatComparison::cube),
  WAVE("An acoustic wave", 208, 120, n -> new AcousticWaveComparison(n, 0)),
  SHALLOW_WATER("Shallow water", 1024, 640, ShallowWaterComparison::new),
  GRAY_SCOTT("Gray-Scott", 768, 1920, GrayScottComparison::new),
  LATTICE_BOLTZMANN("Flow past a cylinder", 384, 960, n -> new LatticeBoltzmannComparison(n, 0)),
  ELASTIC("Elastic waves", 128, 80, n -> new ElasticWaveComparison(n, 0));

  final String title;
  final int size;
  final int steps;

  @SuppressWarnings("ImmutableEnumChecker") // These functions have no state.
  final IntFunction<Example> ofSize;

  DemoSolver(String title, int size, int steps, IntFunction<Example> ofSize) {
    this.title = title;
    this.size = size;
    this.steps = steps;

    this.ofSize = ofSize;
  }

  static DemoSolver named(String name) {
    return Arrays.stream(values())
        .filter(solver -> solver.toString().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--solver must be one of "
                        + Arrays.toString(values())
                        + " or "
                        + ImagingDemo.NAME
                        + ", not "
                        + name));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
