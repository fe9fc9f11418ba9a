package io.zfp4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Channels and threads give the bytes and values of the plain calls. */
class StreamingTest {
  @TempDir Path directory;

  private final ExecutorService pool = Executors.newFixedThreadPool(2);

  @AfterEach
  void stopPool() {
    pool.shutdown();
  }

  @ParameterizedTest
  @CsvSource({
    "2500001, DOUBLE",
    "1501 1403, FLOAT",
    "1 37 201 330, INT32",
    "131 130 129, INT64",
    "5 2100 2101, FLOAT"
  })
  @Tag("large")
  void largeFieldsGiveTheSameBytesEveryWay(String extents, ScalarType type) throws IOException {
    Shape shape =
        Shape.of(Arrays.stream(extents.split(" ", -1)).mapToLong(Long::parseLong).toArray());
    Field field = Field.allocate(type, shape);
    Random random = new Random(1);
    for (int i = 0; i < shape.size(); i++) {
      int value = i % 1000 + random.nextInt(1 + i % 50);
      field
          .region()
          .values()
          .set(
              i,
              type == ScalarType.DOUBLE
                  ? Double.doubleToLongBits(value)
                  : (long) (type == ScalarType.FLOAT ? Float.floatToIntBits(value) : value) << 32);
    }
    Path raw = Files.write(directory.resolve("raw"), Sample.bytes(field));
    for (Mode mode : List.of(Mode.fixedRate(5.3), Mode.reversible())) {
      ZfpCodec.Builder builder = ZfpCodec.builder().mode(mode).index(true).checksum(true);
      ZfpCodec serial = builder.build();
      ZfpCodec parallel = builder.parallelism(Parallelism.of(pool, 3)).build();
      byte[] stream = serial.compress(field);
      ByteBuffer decoded = ByteBuffer.wrap(Sample.bytes(serial.decompress(stream)));

      assertThat(Arrays.equals(parallel.compress(field), stream)).isTrue();
      assertThat(ByteBuffer.wrap(Sample.bytes(parallel.decompress(stream))).mismatch(decoded))
          .isEqualTo(-1);
      try (FileChannel in = FileChannel.open(raw);
          FileChannel z = create("z");
          FileChannel out = create("out")) {
        assertThat(parallel.compress(type, shape, in, z)).isEqualTo(stream.length);
        parallel.decompress(z.position(0), out);
        assertThat(z.position()).isEqualTo(stream.length);
      }
      assertThat(Arrays.equals(Files.readAllBytes(directory.resolve("z")), stream)).isTrue();
      assertThat(ByteBuffer.wrap(Files.readAllBytes(directory.resolve("out"))).mismatch(decoded))
          .isEqualTo(-1);
    }
  }

  private FileChannel create(String name) throws IOException {
    return FileChannel.open(
        directory.resolve(name),
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.READ,
        StandardOpenOption.WRITE);
  }

  @Test
  void pipesGiveTheSameBytesInEitherByteOrder() throws IOException {
    for (int seed = 0; seed < 160; seed++) {
      Sample sample = Sample.ordinary(seed);
      ByteOrder order = seed % 3 == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      ZfpCodec codec =
          ZfpCodec.builder()
              .mode(sample.mode())
              .rawByteOrder(order)
              .checksum(seed % 5 == 0)
              .build();
      ByteArrayOutputStream stream = new ByteArrayOutputStream();
      ByteArrayOutputStream decoded = new ByteArrayOutputStream();

      codec.compress(
          sample.type(),
          sample.shape(),
          pipe(inOrder(sample.field(), order)),
          Channels.newChannel(stream));
      StreamInfo info = codec.decompress(pipe(stream.toByteArray()), Channels.newChannel(decoded));

      assertThat(stream.toByteArray()).isEqualTo(codec.compress(sample.field()));
      assertThat(decoded.toByteArray())
          .isEqualTo(inOrder(codec.decompress(stream.toByteArray()), order));
      assertThat(info.hasChecksum()).isEqualTo(seed % 5 == 0);
    }
  }

  @Test
  void aLongPipeIsSummedAsItGoes() throws IOException {
    double[] values = new Random(1).doubles(300_000).toArray();
    ZfpCodec codec = ZfpCodec.builder().mode(Mode.reversible()).checksum(true).build();
    byte[] stream = codec.compress(Field.of(values, Shape.of(values.length)));

    assertThat(DamagedStreamTest.decodes(stream)).isEqualTo(2);
    assertThat(DamagedStreamTest.decodes(DamagedStreamTest.flipped(stream, 300))).isZero();
  }

  private static byte[] inOrder(Field field, ByteOrder order) {
    byte[] bytes = Sample.bytes(field);
    field
        .region()
        .values()
        .write(ByteBuffer.wrap(bytes).order(order), 0, (int) field.shape().size());
    return bytes;
  }

  /** Returns a channel that cannot seek and delivers a few bytes at a time. */
  private static ReadableByteChannel pipe(byte[] bytes) {
    return Channels.newChannel(
        new ByteArrayInputStream(bytes) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            return super.read(into, offset, Math.min(length, 13));
          }

          @Override
          public synchronized int available() {
            return 0;
          }
        });
  }

  @Test
  void aFileThatIsOpenForAppendingGetsLargeSlabsInOrder() throws IOException {
    Shape shape = Shape.of(4, 1100, 1100);
    Field field = Field.of(LongStream.range(0, shape.size()).toArray(), shape);
    ZfpCodec codec = ZfpCodec.of(Mode.reversible());
    Path file = Files.write(directory.resolve("out"), new byte[8]);

    try (FileChannel out = FileChannel.open(file, StandardOpenOption.APPEND)) {
      codec.decompress(Channels.newChannel(new ByteArrayInputStream(codec.compress(field))), out);
    }

    assertThat(
            ByteBuffer.wrap(Files.readAllBytes(file))
                .position(8)
                .mismatch(ByteBuffer.wrap(Sample.bytes(field))))
        .isEqualTo(-1);
  }

  @Test
  void shortRawInputNamesBothSizes() {
    assertThatThrownBy(
            () ->
                ZfpCodec.of(Mode.fixedRate(8))
                    .compress(
                        ScalarType.FLOAT,
                        Shape.of(10, 10),
                        pipe(new byte[399]),
                        Channels.newChannel(new ByteArrayOutputStream())))
        .isInstanceOf(EOFException.class)
        .hasMessageContainingAll("399", "400");
  }

  @Test
  void aBusyOrClosedPoolDoesNotBlockAndErrorsAreThoseOfOneThread() throws Exception {
    double[] values = new double[400_000];
    Field field = Field.of(values, Shape.of(values.length));
    ExecutorService single = Executors.newSingleThreadExecutor();
    ZfpCodec codec =
        ZfpCodec.builder().mode(Mode.fixedRate(4)).parallelism(Parallelism.of(single, 4)).build();
    byte[] expected = ZfpCodec.of(Mode.fixedRate(4)).compress(field);

    assertThat(single.submit(() -> codec.compress(field)).get(1, TimeUnit.MINUTES))
        .isEqualTo(expected);
    values[70_000] = Double.NaN;
    values[399_999] = Double.NaN;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> codec.compress(field))
        .withMessageContaining("index 70000");
    single.shutdown();
    Arrays.fill(values, 0);
    assertThat(codec.compress(field)).isEqualTo(expected);
  }
}
