package io.zfp4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zfp4j.testing.Subprocess;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Streams that are cut, altered or lying. */
class DamagedStreamTest {
  private static final ZfpCodec DECODER = ZfpCodec.builder().build();

  @Test
  @Tag("slow")
  void everyCutAndFlippedBitEndsCleanlyInASmallHeap() {
    assertThat(Subprocess.run(Subprocess.java("64m", EveryDamage.class)).requireSuccess().out())
        .contains("streams: 100");
  }

  /** Runs in its own JVM. Any exception but a format exception ends it. */
  static final class EveryDamage {
    private EveryDamage() {}

    public static void main(String[] arguments) throws IOException {
      int streams = 0;
      for (int seed = 0; streams < 100; seed++) {
        Sample sample = Sample.ordinary(seed);
        byte[] stream =
            ZfpCodec.builder().mode(sample.mode()).paddingBits(8).build().compress(sample.field());
        if (stream.length <= 300) {
          damage(stream);
          streams++;
        }
      }
      System.out.println("streams: " + streams);
    }

    private static void damage(byte[] stream) throws IOException {
      for (int length = 0; length < stream.length; length++) {
        if (decodes(Arrays.copyOf(stream, length)) != 0) {
          throw new AssertionError(
              "a stream of " + stream.length + " bytes decoded from " + length);
        }
      }
      for (int bit = 0; bit < 8 * stream.length; bit++) {
        decodes(flipped(stream, bit));
      }
    }
  }

  /** Returns how many of the two ways of reading accept a stream. */
  static int decodes(byte[] stream) throws IOException {
    int accepted = 2;
    try {
      DECODER.decompress(stream);
    } catch (ZfpFormatException e) {
      accepted--;
    }
    try {
      DECODER.decompress(
          Channels.newChannel(new ByteArrayInputStream(stream)),
          Channels.newChannel(OutputStream.nullOutputStream()));
    } catch (ZfpFormatException e) {
      accepted--;
    }
    return accepted;
  }

  static byte[] flipped(byte[] stream, int bit) {
    byte[] copy = stream.clone();
    copy[bit >> 3] ^= (byte) (1 << (bit & 7));
    return copy;
  }

  @Test
  void aCutStreamGivesItsPositionButPaddingMayBeAbsent() {
    byte[] stream =
        Zfp.compress(new float[] {1, 2, 3, 4, 5, 6, 7, 8}, Shape.of(8), Mode.fixedRate(32));

    assertThat(stream).hasSize(48);
    assertThat(Zfp.decompressFloats(Arrays.copyOf(stream, 44)))
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    assertThatThrownBy(() -> Zfp.decompressFloats(Arrays.copyOf(stream, 28)))
        .isInstanceOfSatisfying(
            ZfpFormatException.class, e -> assertThat(e.position()).isEqualTo(28))
        .hasMessageContaining("truncated");
  }

  @Test
  void anAbsurdSizeIsRefusedBeforeAllocating() throws IOException {
    for (Shape shape : List.of(Shape.of(1L << 48), Shape.of(4096, 4096, 4096, 4096))) {
      byte[] stream =
          Arrays.copyOf(Header.of(ScalarType.DOUBLE, shape, Mode.reversible()).toBytes(), 20);

      assertThatThrownBy(() -> Zfp.decompressDoubles(stream))
          .isInstanceOf(ZfpFormatException.class)
          .hasMessageContaining("at least");
      assertThat(decodes(stream)).isZero();
      assertThat(Header.read(stream).shape()).isEqualTo(shape);
    }
  }

  @Test
  void theDecodedSizeIsLimited() {
    byte[] stream = Zfp.compress(new double[1000], Shape.of(1000), Mode.reversible());

    assertThatThrownBy(() -> ZfpCodec.builder().maxDecodedBytes(7999).build().decompress(stream))
        .isInstanceOf(ZfpFormatException.class)
        .hasMessageContainingAll("8000", "7999");
    assertThat(ZfpCodec.builder().maxDecodedBytes(8000).build().decompress(stream).shape())
        .isEqualTo(Shape.of(1000));
  }

  @Test
  void otherFilesAndOtherTypesAreNamed() {
    byte[] stream = Zfp.compress(new float[4], Shape.of(4), Mode.fixedRate(8));

    assertThatThrownBy(() -> Zfp.decompressDoubles(stream))
        .isInstanceOf(ZfpFormatException.class)
        .hasMessageContaining("float values, not double");
    assertThatThrownBy(() -> Zfp.decompressFloats(flipped(stream, 25)))
        .hasMessageContaining("version 7");
    assertThatThrownBy(() -> Zfp.decompressFloats("hello".getBytes(StandardCharsets.UTF_8)))
        .hasMessageContaining("not a zfp stream");
  }

  /** The inputs that fuzzing has found trouble with, and those it starts from. */
  @Test
  void theFuzzCorpusEndsCleanly() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/fuzz"))) {
      assertThat(files)
          .isNotEmpty()
          .allSatisfy(
              file -> {
                byte[] input = Files.readAllBytes(file);
                assertThatCode(() -> StreamFuzzer.fuzzerTestOneInput(input))
                    .doesNotThrowAnyException();
                assertThatCode(() -> TrailerFuzzer.fuzzerTestOneInput(input))
                    .doesNotThrowAnyException();
              });
    }
  }
}
