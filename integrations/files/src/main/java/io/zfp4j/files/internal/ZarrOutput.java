package io.zfp4j.files.internal;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.PieceStream;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.zarr.ZarrArray;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import java.util.Arrays;

/** Streams row-major values into a Zarr array, a layer of chunks at a time. */
public final class ZarrOutput {
  private ZarrOutput() {}

  /** Writes what {@link FieldInput#open} gave. */
  public static void write(
      ReadableByteChannel values, ByteOrder order, ZarrArray store, Parallelism parallelism)
      throws IOException {
    Shape shape = store.shape();
    Tiling chunks = new Tiling(Box.of(shape), store.chunkShape());
    long planes = store.chunkShape().extent(0);
    long perLayer = chunks.count() / chunks.count(0);
    ByteBuffer piece = ByteBuffer.allocate(PieceStream.PIECE_BYTES);
    try (ChunkLayer layer = new ChunkLayer(shape.extents(), planes, store.type().bytes())) {
      for (long plane = 0; plane < shape.extent(0); plane += planes) {
        long length = layer.bytesFrom(plane);
        for (long done = 0; done < length; done += piece.limit()) {
          if (!ChannelIo.fill(
              values, piece.clear().limit((int) Math.min(piece.capacity(), length - done)))) {
            throw new EOFException("the input ends before its " + shape + " values do");
          }
          layer.write(piece.flip(), done);
        }
        long first = plane / planes * perLayer;
        Workers.runIo(
            parallelism, perLayer, n -> writeChunk(layer, order, store, chunks.tile(first + n)));
      }
    }
  }

  private static void writeChunk(ChunkLayer layer, ByteOrder order, ZarrArray store, Box box)
      throws IOException {
    int count = (int) box.shape().size();
    byte[] bytes = new byte[count * store.type().bytes()];
    layer.get(bytes, sides(box.shape()), Boxes.origin(box));
    Field chunk = Field.allocate(store.type(), box.shape());
    Values.wrap(chunk.array(Object.class), store.type())
        .read(ByteBuffer.wrap(bytes).order(order), 0, count);
    store.write(box, chunk);
  }

  static int[] sides(Shape chunk) {
    return Arrays.stream(chunk.extents()).mapToInt(Math::toIntExact).toArray();
  }
}
