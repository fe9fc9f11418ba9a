package io.zfp4j.zarr;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.zarr.internal.Json;
import java.util.List;
import java.util.function.Predicate;

/** Modes as the {@code zfpy} and {@code zfp} codecs spell them. */
final class CodecSettings {
  private static final int ZFPY_RATE = 2;
  private static final int ZFPY_PRECISION = 3;
  private static final int ZFPY_ACCURACY = 4;
  private static final int ZFPY_REVERSIBLE = 5;
  private static final int UNSET = -1;

  private CodecSettings() {}

  static Mode ofZfpy(Json settings) {
    Predicate<String> isSet = key -> settings.has(key) && settings.number(key) != UNSET;
    return switch (settings.has("mode") ? settings.integer("mode") : ZFPY_ACCURACY) {
      case ZFPY_RATE ->
          isSet.test("rate") ? Mode.fixedRate(settings.number("rate")) : Mode.reversible();
      case ZFPY_PRECISION ->
          isSet.test("precision")
              ? Mode.fixedPrecision(settings.integer("precision"))
              : Mode.reversible();
      case ZFPY_ACCURACY ->
          isSet.test("tolerance")
              ? Mode.fixedAccuracy(settings.number("tolerance"))
              : Mode.reversible();
      case ZFPY_REVERSIBLE -> Mode.reversible();
      default -> throw settings.wrong("mode", "2 (rate), 3 (precision) or 4 (accuracy)");
    };
  }

  static Json toZfpy(Mode mode) {
    Json unset =
        Json.pairs("mode", ZFPY_ACCURACY, "tolerance", UNSET, "rate", UNSET, "precision", UNSET);
    return switch (mode.kind()) {
      case FIXED_RATE -> unset.with("mode", ZFPY_RATE).with("rate", mode.rate());
      case FIXED_PRECISION ->
          unset.with("mode", ZFPY_PRECISION).with("precision", mode.maxPrecision());
      case FIXED_ACCURACY -> unset.with("tolerance", mode.tolerance());
      case REVERSIBLE -> unset;
      case EXPERT ->
          throw new IllegalArgumentException("zfpy has no expert mode; use ZarrFormat.V3");
    };
  }

  static Mode ofZfp(Json settings, int rank) {
    return switch (settings.string("mode")) {
      case "fixed_rate" -> Mode.fixedRate(only(settings, "rate").number("rate"));
      case "fixed_precision" ->
          Mode.fixedPrecision(only(settings, "precision").integer("precision"));
      case "fixed_accuracy" -> Mode.fixedAccuracy(only(settings, "tolerance").number("tolerance"));
      case "reversible" -> {
        only(settings);
        yield Mode.reversible();
      }
      case "expert" -> expert(only(settings, "minbits", "maxbits", "maxprec", "minexp"), rank);
      default ->
          throw settings.wrong(
              "mode", "fixed_rate, fixed_precision, fixed_accuracy, reversible or expert");
    };
  }

  private static Json only(Json settings, String... keys) {
    for (String key : settings.keys()) {
      if (!key.equals("mode") && !List.of(keys).contains(key)) {
        throw new IllegalArgumentException(
            "the zfp codec's mode " + settings.string("mode") + " has no setting " + key);
      }
    }
    return settings;
  }

  private static Mode expert(Json settings, int rank) {
    int bits = settings.integer("maxbits");
    Mode mode =
        Mode.expert(
            settings.integer("minbits"),
            bits,
            settings.integer("maxprec"),
            settings.integer("minexp"));
    // Below 12 bits a rate would be rounded up to a double's exponent, and expert mode is not.
    boolean isRate =
        bits == settings.integer("minbits")
            && bits > BlockFormat.exponentBits(ScalarType.DOUBLE)
            && mode.maxPrecision() == BlockFormat.MAX_PRECISION
            && mode.minExponent() == BlockFormat.MIN_EXPONENT;
    return isRate ? Mode.fixedRate((double) bits / BlockFormat.blockSize(rank)) : mode;
  }

  /** Programs agree on what a rate means only in 3D, so other ranks get expert mode. */
  static Json toZfp(Mode mode, ScalarType type, int rank) {
    if (mode.kind() == Mode.Kind.FIXED_RATE && rank == 3) {
      return Json.pairs("mode", "fixed_rate", "rate", mode.effectiveRate(type, rank));
    }
    return switch (mode.kind()) {
      case FIXED_PRECISION ->
          Json.pairs("mode", "fixed_precision", "precision", mode.maxPrecision());
      case FIXED_ACCURACY -> Json.pairs("mode", "fixed_accuracy", "tolerance", mode.tolerance());
      case REVERSIBLE -> Json.pairs("mode", "reversible");
      case FIXED_RATE, EXPERT ->
          Json.pairs("mode", "expert")
              .with("minbits", mode.minBits(type, rank))
              .with("maxbits", mode.maxBits(type, rank))
              .with("maxprec", mode.maxPrecision())
              .with("minexp", mode.minExponent());
    };
  }
}
