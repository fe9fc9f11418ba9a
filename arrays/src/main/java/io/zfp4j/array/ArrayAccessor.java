package io.zfp4j.array;

import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.ArrayFiles;
import io.zfp4j.array.internal.ArrayState;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.spi.Accessor;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.spi.Edges;
import io.zfp4j.array.internal.spi.Lease;
import io.zfp4j.array.internal.spi.TapeAccess;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.stream.ByteSource;
import io.zfp4j.internal.stream.StreamHeader;
import io.zfp4j.internal.stream.StreamReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/** Opens this package to the library's other packages and modules. */
final class ArrayAccessor extends Accessor {
  @Override
  public Edges edges(Halo halo) {
    return halo.edges;
  }

  @Override
  public void setMask(ArrayBuilder<?> builder, Mask mask) {
    builder.mask = mask;
  }

  @Override
  public CompressedArray load(
      ByteBuffer stream, ScalarType type, Shape shape, Mode mode, Rounding rounding)
      throws IOException {
    ByteSource source = ByteSource.of(stream);
    StreamReader reader = new StreamReader(source, StreamHeader.absent(type, shape, mode));
    return array(View.over(ArrayFiles.read(source, reader, rounding).storage()));
  }

  @Override
  protected BlockAccess blocks(CompressedArray array) {
    return array.shown();
  }

  @Override
  protected CompressedArray array(BlockAccess blocks) {
    return CompressedArray.over((View) blocks);
  }

  @Override
  protected Lease use(Map<? extends BoxAccess, Use> uses) {
    return ArrayState.use(uses);
  }

  @Override
  public Reversal.Builder withState(
      Reversal.Builder builder, List<BoxAccess> arrays, IntConsumer restored) {
    arrays.forEach(builder::add);
    builder.restored = restored;
    return builder;
  }

  @Override
  protected TapeAccess tape(Snapshots tape) {
    return tape.tape;
  }
}
