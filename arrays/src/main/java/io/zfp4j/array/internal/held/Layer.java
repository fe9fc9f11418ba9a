package io.zfp4j.array.internal.held;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.RowValues;
import io.zfp4j.internal.geometry.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Four planes that share their blocks, in memory that is reused for one layer after another.
 *
 * <p>The codec works on the user's rows where it can. A second, flat copy of the values is kept in
 * two cases: when updating, to tell exactly which blocks have changed; and when the array is a view
 * whose rows are not those of its blocks, for the codec to work on.
 */
final class Layer {
  final LentPlane[] planes = new LentPlane[4];
  final BlockBuffer buffer;

  /** Which layer of the array this is now. */
  int number;

  /** A bit for each plane that the user has now. */
  int lent;

  private final PlaneLayout layout;
  private final Values[] codedRows;
  private final Region coded;
  private final @Nullable Region flat;

  /** A bit for each plane that has been lent since the layer was loaded. */
  private int touched;

  private boolean decoded;
  private int unchangedBlocks;

  Layer(PlaneLayout layout) {
    this.layout = layout;
    buffer = layout.newBuffer();
    Arrays.setAll(planes, plane -> new LentPlane(layout));
    codedRows =
        Arrays.stream(planes).flatMap(plane -> Arrays.stream(plane.rows)).toArray(Values[]::new);
    flat =
        layout.direct && layout.purpose != HeldPlanes.Purpose.UPDATING
            ? null
            : buffer.newRegion(layout.element, layout.array.type());
    long[] extents = layout.array.shape().extents();
    extents[0] = 4;
    coded = layout.direct ? RowValues.region(codedRows, Shape.of(extents)) : requireNonNull(flat);
  }

  long bytes() {
    return 4 * layout.planeBytes()
        + buffer.chosen.length
        + (flat == null ? 0 : (long) flat.values().length() * layout.element.bytes());
  }

  /** Returns the index of the first plane, which is negative if that lies before the view. */
  int firstPlane() {
    return (int) buffer.corner[0];
  }

  /** Becomes another layer, and chooses all its blocks if they are to be decoded. */
  void moveTo(int layer, boolean decode) {
    number = layer;
    buffer.moveTo(0, Math.max(0, 4L * layer - layout.array.skew(0)));
    lent = 0;
    touched = 0;
    decoded = decode;
    Arrays.fill(buffer.chosen, decode);
  }

  void code(boolean encode, int fromBlock, int toBlock) {
    if (encode) {
      buffer.encode(coded, fromBlock, toBlock);
    } else {
      buffer.decode(coded, fromBlock, toBlock);
    }
  }

  /** Returns a plane for the user, with the array's values or with zeros. */
  Object lend(int plane, boolean zeros) {
    if (zeros) {
      for (Values row : planes[plane].rows) {
        if (row.array() instanceof float[] floats) {
          Arrays.fill(floats, 0);
        } else {
          Arrays.fill((double[]) row.array(), 0);
        }
      }
    } else if (flat != null && (touched & 1 << plane) == 0) {
      copy(plane, flat.values(), layout.direct);
    }
    lent |= 1 << plane;
    touched |= 1 << plane;
    return planes[plane].nested();
  }

  private void copy(int plane, Values flatValues, boolean toFlat) {
    int step = buffer.strides[buffer.strides.length - 1];
    for (int number = 0; number < layout.rowPositions.length; number++) {
      Values row = planes[plane].rows[number];
      int at = layout.rowPositions[number] + plane * buffer.strides[0];
      Values from = toFlat ? row : flatValues;
      Values to = toFlat ? flatValues : row;
      if (step == 1) {
        System.arraycopy(from.array(), toFlat ? 0 : at, to.array(), toFlat ? at : 0, row.length());
      }
      for (int x = 0; step != 1 && x < row.length(); x++) {
        to.set(toFlat ? at + x * step : x, from.get(toFlat ? x : at + x * step));
      }
    }
  }

  /**
   * Gets the values ready for encoding, and chooses the blocks; returns false if there are none.
   */
  boolean chooseBlocksToWrite() {
    if (!decoded) {
      decodeWhatWasNotLent();
    }
    boolean compares = layout.purpose == HeldPlanes.Purpose.UPDATING;
    Arrays.fill(buffer.chosen, !compares);
    unchangedBlocks = compares ? buffer.chosen.length : 0;
    for (int plane = 0; plane < 4; plane++) {
      if (flat != null && (touched & 1 << plane) != 0) {
        for (int row = 0; row < layout.rowPositions.length && unchangedBlocks > 0; row++) {
          chooseChanged(plane, row, flat.values());
        }
        if (!layout.direct) {
          copy(plane, flat.values(), true);
        }
      }
    }
    return touched != 0 && unchangedBlocks < buffer.chosen.length;
  }

  /** Planes that were never held, and cells outside a view, must keep their values. */
  private void decodeWhatWasNotLent() {
    boolean allLent = touched == (1 << layout.storedPlanes(firstPlane())) - 1;
    if (allLent && layout.direct) {
      return;
    }
    buffer.chooseAll(allLent, layout.held.storedAxis(0));
    // In place, the old values of the planes that were lent go to a row that nobody reads.
    int rows = layout.rowPositions.length;
    Values discarded =
        planes[0].rows[0].array() instanceof float[]
            ? layout.wrap(new float[layout.direct ? layout.rowLength : 0])
            : layout.wrap(new double[layout.direct ? layout.rowLength : 0]);
    Arrays.setAll(
        codedRows, row -> (touched & 1 << (row / rows)) != 0 ? discarded : codedRows[row]);
    try {
      code(false, 0, buffer.chosen.length);
    } finally {
      Arrays.setAll(codedRows, row -> planes[row / rows].rows[row % rows]);
    }
  }

  private void chooseChanged(int plane, int number, Values before) {
    Values row = planes[plane].rows[number];
    int step = buffer.strides[buffer.strides.length - 1];
    int at = layout.rowPositions[number] + plane * buffer.strides[0];
    // Arrays.equals takes all NaNs for one, so it serves only arrays that cannot hold any.
    if (step == 1
        && !Double.isNaN(layout.array.limit())
        && isEqual(row.array(), before.array(), at)) {
      return;
    }
    for (int x = 0; x < row.length(); x++) {
      int block = blockOf(number, x);
      if (!buffer.chosen[block] && row.get(x) != before.get(at + x * step)) {
        buffer.chosen[block] = true;
        unchangedBlocks--;
      }
      // The rest of a block that has changed need not be looked at.
      x = buffer.chosen[block] ? ((x + skewOfRows()) | 3) - skewOfRows() : x;
    }
  }

  private static boolean isEqual(Object row, Object flat, int at) {
    return row instanceof float[] floats
        ? Arrays.equals(floats, 0, floats.length, (float[]) flat, at, at + floats.length)
        : Arrays.equals(
            (double[]) row,
            0,
            ((double[]) row).length,
            (double[]) flat,
            at,
            at + ((double[]) row).length);
  }

  private int skewOfRows() {
    return (int) -buffer.corner[buffer.corner.length - 1];
  }

  private int blockOf(int row, int x) {
    return layout.rowBlocks[row]
        + ((x + skewOfRows()) >> 2) * buffer.blockStrides[buffer.corner.length - 1];
  }

  /** Leaves out each block with a value that cannot be stored; returns the error for the first. */
  @Nullable IllegalArgumentException leaveOutRefusedBlocks() {
    IllegalArgumentException first = null;
    for (int plane = 0; plane < 4; plane++) {
      Values[] rows = planes[plane].rows;
      for (int row = 0; (touched & 1 << plane) != 0 && row < rows.length; row++) {
        for (int x = layout.array.firstRefused(rows[row], 0, layout.rowLength);
            x >= 0;
            x = layout.array.firstRefused(rows[row], x + 1, layout.rowLength)) {
          buffer.chosen[blockOf(row, x)] = false;
          long flatIndex =
              ((long) (firstPlane() + plane) * rows.length + row) * layout.rowLength + x;
          first = first != null ? first : layout.array.refusal(rows[row].toDouble(x), flatIndex);
        }
      }
    }
    return first;
  }
}
