package io.zfp4j.cli.internal.codec;

import io.zfp4j.Shape;
import io.zfp4j.cli.internal.Names;
import io.zfp4j.files.internal.Layout;
import io.zfp4j.zarr.ZarrBuilder;
import io.zfp4j.zarr.ZarrFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code compress} that are for a Zarr store. */
public final class ZarrOptions {
  @Option(
      names = "--zarr-format",
      paramLabel = "2|3",
      description = "For OUT.zarr: Zarr's version. By default 2, unless only 3 has the type.")
  @Nullable Integer version;

  @Option(
      names = "--chunks",
      paramLabel = "SHAPE",
      description = "For OUT.zarr: the chunks' shape, as in 64x64x64.")
  @Nullable String chunks;

  static boolean namesStore(String out) {
    return out.matches("(?is).*\\.zarr/?");
  }

  void requireUnused() {
    if (version != null || chunks != null) {
      throw new IllegalArgumentException(
          "--zarr-format and --chunks need an OUT that ends in .zarr");
    }
  }

  static boolean suitsZfpy(Layout layout) {
    return layout.element().sourceType().isEmpty() && layout.type() == layout.type().widened();
  }

  /** Chooses a format; {@code exactChunks} asks for the codec whose chunks can be lossless. */
  ZarrFormat format(Layout layout, boolean checksum, boolean exactChunks) {
    if (version != null && version != 2 && version != 3) {
      throw new IllegalArgumentException("--zarr-format must be 2 or 3, not " + version);
    }
    if (version != null && version == 2 && checksum) {
      throw new IllegalArgumentException("--checksum needs --zarr-format 3");
    }
    return (version == null ? suitsZfpy(layout) && !checksum : version == 2)
        ? ZarrFormat.V2
        : (exactChunks || version == null) && suitsZfpy(layout)
            ? ZarrFormat.V3_ZFPY
            : ZarrFormat.V3;
  }

  void setChunks(ZarrBuilder builder, Layout layout) {
    if (chunks != null) {
      Shape shape = Names.shape(chunks);
      if (shape.rank() != layout.extents().size()) {
        throw new IllegalArgumentException(
            "--chunks needs an extent for each axis of " + layout.extentsText() + ", not " + shape);
      }
      builder.chunks(shape);
    }
  }
}
