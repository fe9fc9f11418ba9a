package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.kernel.BatchKernel;
import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.CoefficientOrder;
import io.zfp4j.internal.kernel.EmbeddedCoder;
import io.zfp4j.internal.kernel.EmbeddedCoder3D;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Runs all the steps on a batch, in place: the same rows hold integers, then coefficients, then
 * planes. Floats and doubles come in through {@link FloatingRows}.
 */
public final class RowKernel implements BatchKernel {
  private final BlockFormat format;
  private final long[][] rows;
  private final int[] exponents;
  private final long[] usedBits;
  private final @Nullable FloatingRows floating;
  private final RowPass64[] forward;
  private final RowPass64[] inverse;
  private final RowTransposition transposition;
  private final EmbeddedCoder coder;
  private final BlockFrame frame;
  private final @Nullable LockstepEncoder lockstepEncoder;
  private final @Nullable LockstepDecoder lockstepDecoder;
  private @Nullable RowRounding rounding;

  public RowKernel(BlockFormat format, int lanes) {
    this.format = format;
    rows = new long[format.size()][lanes];
    exponents = new int[lanes];
    usedBits = new long[lanes];
    floating =
        switch (format.type()) {
          case FLOAT -> new FloatingRows32(format, rows, exponents);
          case DOUBLE -> new FloatingRows64(format, rows, exponents);
          default -> null;
        };
    forward = floating == null ? RowTransform64.forward(format, rows) : new RowPass64[0];
    inverse = floating == null ? RowTransform64.inverse(format, rows) : new RowPass64[0];
    int[] order = CoefficientOrder.of(format.rank());
    long[][] coefficients = new long[rows.length][];
    Arrays.setAll(coefficients, i -> rows[order[i]]);
    transposition = new RowTransposition(coefficients);
    coder = EmbeddedCoder.over(transposition.words());
    frame = new BlockFrame(format);
    if (Lockstep.suits(format) && coder instanceof EmbeddedCoder3D wide) {
      byte[] image = new byte[Lockstep.imageBytes(format, lanes)];
      lockstepEncoder = new LockstepEncoder(frame, wide, transposition, image, lanes);
      lockstepDecoder = new LockstepDecoder(frame, wide, image, lanes);
    } else {
      lockstepEncoder = null;
      lockstepDecoder = null;
    }
  }

  /** Returns the bytes that a kernel holds for {@link Lockstep}. */
  public static long lockstepBytes(BlockFormat format, int lanes) {
    return Lockstep.suits(format) ? Lockstep.imageBytes(format, lanes) + 40L * lanes : 0;
  }

  @Override
  public void gather(Values from, int index, int row, int fromLane, int toLane) {
    if (floating != null) {
      floating.gather(from, index, row, fromLane, toLane);
    } else {
      from.gather(index, rows[row], rows[row + 1], rows[row + 2], rows[row + 3], fromLane, toLane);
    }
  }

  @Override
  public void scatter(Values into, int index, int row, int fromLane, int toLane) {
    if (floating != null) {
      floating.scatter(into, index, row, fromLane, toLane);
    } else {
      into.scatter(index, rows[row], rows[row + 1], rows[row + 2], rows[row + 3], fromLane, toLane);
    }
  }

  @Override
  public void put(int lane, long[] block) {
    if (floating != null) {
      floating.put(lane, block);
      return;
    }
    for (int i = 0; i < block.length; i++) {
      rows[i][lane] = block[i];
    }
  }

  @Override
  public void take(int lane, long[] block) {
    if (floating != null) {
      floating.take(lane, block);
      return;
    }
    for (int i = 0; i < block.length; i++) {
      block[i] = rows[i][lane];
    }
  }

  @Override
  public void encode(int lanes, boolean limited, BitBuffer out, int[] ends) {
    toCoefficients(lanes, limited);
    writeBlocks(lanes, transposition.begin(lanes), out, ends);
  }

  /** As {@link #encode}, rounding to nearest. A lane's fill says which values are padding. */
  public void encodeRounded(int lanes, boolean limited, int[] fills, BitBuffer out, int[] ends) {
    rounding().keepIntegers(lanes);
    toCoefficients(lanes, limited);
    rounding().round(lanes, fills);
    writeBlocks(lanes, transposition.begin(lanes), out, ends);
  }

  public RowRounding rounding() {
    if (rounding == null) {
      rounding = new RowRounding(format, rows, exponents, floating);
    }
    return rounding;
  }

  private void toCoefficients(int lanes, boolean limited) {
    for (int i = 0; limited && i < rows.length; i++) {
      BlockFormat.requireInRange(rows[i], lanes);
    }
    if (floating != null) {
      floating.toCoefficients(lanes);
    }
    RowPass64.run(forward, lanes);
    if (format.reversible()) {
      Arrays.fill(usedBits, 0, lanes, 0);
      for (int i = 0; i < rows.length; i += 2) {
        or(usedBits, rows[i], rows[i + 1], lanes);
      }
    }
  }

  private void writeBlocks(int lanes, int transposed, BitBuffer out, int[] ends) {
    long[] words = out.reserve(lanes * format.worstCaseBits());
    int position = out.end();
    if (lockstepEncoder != null && lockstepEncoder.takesNext()) {
      out.end(lockstepEncoder.write(words, position, lanes, exponents, ends));
      return;
    }
    int ready = transposed;
    if (frame.fixedRate && ready == Long.SIZE) {
      out.end(frame.writeAtFixedRate(coder, words, position, lanes, exponents, ends));
      return;
    }
    int lane = 0;
    while (lane < lanes) {
      int planes = frame.planes(exponents[lane], usedBits[lane]);
      int end = frame.write(coder, words, position, lane, exponents[lane], planes, ready);
      if (end < 0) {
        ready = transposition.finish(ready + 1, lanes);
      } else {
        position = end;
        ends[lane++] = end;
      }
    }
    out.end(position);
  }

  private static void or(long[] into, long[] a, long[] b, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      into[lane] |= a[lane] | b[lane];
    }
  }

  @Override
  public boolean decode(int lanes, BitBuffer in) {
    for (long[] row : rows) {
      Arrays.fill(row, 0, lanes, 0);
    }
    coder.depth = 0;
    if (!readBlocks(lanes, in)) {
      return false;
    }
    transposition.inverse(coder.depth, lanes);
    RowPass64.run(inverse, lanes);
    if (floating != null) {
      floating.toValues(lanes);
    }
    return true;
  }

  private boolean readBlocks(int lanes, BitBuffer in) {
    long[] words = in.words();
    int position = in.position();
    int available = in.end();
    if (frame.fixedRate && position + lanes * frame.maxBits <= available) {
      in.position(
          lockstepDecoder != null && lockstepDecoder.takesNext()
              ? lockstepDecoder.read(words, position, lanes, exponents)
              : frame.readAtFixedRate(coder, words, position, lanes, exponents));
      return true;
    }
    for (int lane = 0; lane < lanes; lane++) {
      position = frame.read(coder, words, position, available, lane);
      exponents[lane] = frame.exponent;
      if (position > available) {
        return false;
      }
    }
    in.position(position);
    return true;
  }
}
