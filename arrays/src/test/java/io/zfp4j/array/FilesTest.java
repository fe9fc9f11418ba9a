package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zfp4j.Field;
import io.zfp4j.Header;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.ZfpCodec;
import io.zfp4j.ZfpFormatException;
import io.zfp4j.testing.Reference;
import io.zfp4j.testing.Subprocess;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FilesTest {
  @TempDir Path directory;

  private Path file() {
    return directory.resolve("a.zfp");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aSavedArrayIsTheCodecsStreamAndAnyStreamLoads(int rank) throws IOException {
    Shape shape = Fixtures.shape(new Random(rank), rank);
    double[] values = Fixtures.field(1, shape);
    for (Mode mode :
        List.of(
            Mode.fixedRate(7.3),
            Mode.fixedRate(40),
            Mode.fixedAccuracy(1e-5),
            Mode.reversible(),
            Mode.expert(30, 200, 20, -30))) {
      byte[] stream = Zfp.compress(values, shape, mode);
      Fixtures.filled(CompressedArray.builder(shape).mode(mode)).save(file());
      assertThat(file()).hasBinaryContent(stream);

      CompressedArray loaded = CompressedArray.load(file());
      CompressedArray piped =
          CompressedArray.builder().load(Channels.newChannel(new ByteArrayInputStream(stream)));
      assertThat(loaded.getClass().getSimpleName()).isEqualTo("CompressedArray" + rank + "D");
      assertThat(Fixtures.byGet(loaded)).isEqualTo(Zfp.decompressDoubles(stream));
      assertThat(Fixtures.saved(piped)).isEqualTo(stream);
    }
  }

  @Test
  void everyTrailerOptionSurvivesLoadingAndSaving() throws IOException {
    Shape shape = Shape.of(1, 300, 1, 250);
    double[] values = Fixtures.field(1, shape);
    values[77] = -999;
    values[500] = 1e22;
    ZfpCodec codec =
        ZfpCodec.builder()
            .mode(Mode.fixedAccuracy(3e-4))
            .missingValue(-999)
            .strictTolerance(true)
            .dropUnitAxes(true)
            .checksum(true)
            .index(true)
            .build();
    byte[] stream = codec.compress(Field.of(values, shape));
    Files.write(file(), stream);

    CompressedArray4D array =
        CompressedArray4D.builder().load(Channels.newChannel(new ByteArrayInputStream(stream)));

    assertThat(Fixtures.byGet(array)).isEqualTo(Zfp.decompressDoubles(stream));
    assertThat(Fixtures.saved(array, SaveOption.CHECKSUM, SaveOption.INDEX)).isEqualTo(stream);
    assertThat(array.errorBound()).isEqualTo(3e-4);
    assertThat(CompressedArray2D.load(file()).get(0, 77)).isEqualTo(-999);
    array.resize(Shape.of(2, 10, 1, 250));
    assertThat(array.get(0, 0, 0, 77)).isEqualTo(-999);
  }

  @Test
  void loadingNamesWhatDoesNotMatchOrIsDamaged() throws IOException {
    Fixtures.filled(CompressedArray2D.builder(20, 20).rate(8)).save(file(), SaveOption.CHECKSUM);
    byte[] good = Files.readAllBytes(file());

    assertThatThrownBy(() -> CompressedArray3D.load(file()))
        .isInstanceOf(ZfpFormatException.class)
        .hasMessageContaining("2D (20x20), not 3D");
    assertThatThrownBy(() -> CompressedArray2D.builder().rate(9).load(file()))
        .hasMessageContaining("rate 8.0");
    good[100] ^= 1;
    assertThatThrownBy(() -> CompressedArray.builder().load(ByteBuffer.wrap(good)))
        .isInstanceOf(ZfpFormatException.class)
        .hasMessageContaining("checksum");
    assertThatThrownBy(
            () ->
                CompressedArray.builder().load(Channels.newChannel(new ByteArrayInputStream(good))))
        .hasMessageContaining("checksum");
    assertThatThrownBy(() -> CompressedArray.builder().load(ByteBuffer.wrap(good, 0, 200)))
        .hasMessageContaining("truncated");
    assertThatThrownBy(
            () ->
                CompressedArray.builder()
                    .load(
                        ByteBuffer.wrap(Zfp.compress(new int[1], Shape.of(1), Mode.reversible()))))
        .hasMessageContaining("int32");
    for (Mode mode : List.of(Mode.fixedRate(8), Mode.reversible())) {
      byte[] absurd =
          Arrays.copyOf(Header.of(ScalarType.DOUBLE, Shape.of(1L << 48), mode).toBytes(), 20);
      assertThatThrownBy(
              () ->
                  CompressedArray.builder()
                      .load(Channels.newChannel(new ByteArrayInputStream(absurd))))
          .isInstanceOf(ZfpFormatException.class);
    }
  }

  @Test
  void aShapeBeyondAHeaderWorksInMemoryAndIsRefusedBeforeWriting() throws IOException {
    ArrayBuilder<CompressedArray3D> builder = CompressedArray3D.builder(1, 1, 65537).rate(1);
    CompressedArray3D array = builder.build();
    array.set(0, 0, 65536, 0.123);
    Files.writeString(file(), "old");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> array.save(file()))
        .withMessageContainingAll("axis 2", "65536");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.createMapped(file()))
        .withMessageContaining("axis 2");
    assertThat(array.get(0, 0, 65536)).isEqualTo(0.123);
    assertThat(file()).hasContent("old");
    assertThat(directory.toFile().list()).hasSize(1);
  }

  @Test
  void aMappedArrayIsAPlainFileThatIsUpdatedInPlace() throws IOException {
    Shape shape = Shape.of(9, 10, 11);
    Mode mode = Mode.fixedRate(7.3);
    double[] values = Fixtures.field(1, shape);
    MappedArray<CompressedArray3D> created =
        CompressedArray3D.builder(9, 10, 11).mode(mode).createMapped(file());
    created.array().copyFrom(values);
    created.force();
    assertThat(file()).hasBinaryContent(Zfp.compress(values, shape, mode));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> created.array().save(file()))
        .withMessageContaining("force()");
    assertThatIllegalArgumentException().isThrownBy(() -> created.array().reader().save(file()));
    assertThatThrownBy(() -> created.array().setRate(8))
        .isInstanceOf(UnsupportedOperationException.class);
    created.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> created.array().get(0, 0, 0))
        .withMessageContaining("closed");

    ZfpCodec bytePadded = ZfpCodec.builder().mode(mode).paddingBits(8).build();
    long length = Files.size(Files.write(file(), bytePadded.compress(Field.of(values, shape))));
    CompressedArray3D heap = CompressedArray3D.load(file());
    try (MappedArray<CompressedArray3D> opened = CompressedArray3D.builder().openMapped(file())) {
      opened.array().set(8, 9, 10, 42);
      heap.set(8, 9, 10, 42);
    }
    assertThat(length % 8).isNotZero();
    assertThat(file()).hasBinaryContent(Arrays.copyOf(Fixtures.saved(heap), (int) length));
  }

  @Test
  void filesThatCannotBeUpdatedInPlaceMapOnlyForReading() throws IOException {
    CompressedArray array =
        Fixtures.filled(CompressedArray1D.builder(100).rate(12).missingValue(Double.NaN));
    array.setFlat(3, Double.NaN);
    array.save(file());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> CompressedArray.builder().openMapped(file()))
        .withMessageContaining("read-only");
    try (MappedArray<? extends CompressedArray> mapped =
        CompressedArray.builder().openMappedReadOnly(file())) {
      assertThat(mapped.array().toArray()).isEqualTo(array.toArray());
      assertThat(mapped.array().isReadOnly()).isTrue();
    }
  }

  @Test
  void serializationIsCompressedAndKeepsTheSettings() throws Exception {
    CompressedArray array =
        Fixtures.filled(CompressedArray3D.builder(40, 40, 40).rate(4).cacheBytes(7040));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(array);
      out.writeObject("next");
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      CompressedArray3D copy = (CompressedArray3D) in.readObject();
      assertThat(copy.toArray()).isEqualTo(array.toArray());
      assertThat(copy.maxCacheBytes()).isEqualTo(7040);
      assertThat(in.readObject()).isEqualTo("next");
    }
    assertThat(bytes.size()).isLessThan(33_000);
  }

  @Test
  void theVersion1SerializedFixtureStillOpens() throws Exception {
    try (ObjectInputStream in =
        new ObjectInputStream(getClass().getResourceAsStream("/array-v1.ser"))) {
      assertThat(((CompressedArray2D) in.readObject()).toNestedArray())
          .isDeepEqualTo(new double[][] {{1, 2, 3}, {4, 5, 6}});
    }
  }

  @Test
  void aProcessKilledWhileSavingLeavesTheOldFileWhole() throws Exception {
    CompressedArray1D.copyOf(new double[] {1, 2, 3, 4}, 32).save(file());
    byte[] old = Files.readAllBytes(file());
    Process process =
        new ProcessBuilder(Subprocess.java("1g", LongSave.class, file())).inheritIO().start();
    try {
      while (process.isAlive()
          && Arrays.stream(directory.toFile().listFiles())
              .allMatch(file -> file.length() <= old.length)) {
        Thread.onSpinWait();
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
    assertThat(directory.toFile().list()).as("the save was under way").hasSize(2);
    assertThat(file()).hasBinaryContent(old);
  }

  static final class LongSave {
    private LongSave() {}

    public static void main(String[] arguments) throws IOException {
      CompressedArray3D.builder(512, 512, 512).rate(24).build().save(Path.of(arguments[0]));
    }
  }

  @Test
  void cppArraysReadOurExportAndWeReadTheirs() throws IOException {
    Path program =
        Reference.compileCpp(
            """
            #include <fstream>
            #include <iterator>
            #include <vector>
            #include "zfp/array3.hpp"
            // Loads the first file, doubles one value, and saves the second.
            int main(int, char** argv) {
              std::ifstream in(argv[1], std::ios::binary);
              std::vector<char> bytes((std::istreambuf_iterator<char>(in)), std::istreambuf_iterator<char>());
              zfp::array3d::header header(bytes.data());
              zfp::array3d a(header, bytes.data() + header.size_bytes(), bytes.size() - header.size_bytes());
              a(6, 5, 4) *= 2;
              zfp::array3d::header saved(a);
              std::ofstream out(argv[2], std::ios::binary);
              out.write((const char*) saved.data(), saved.size_bytes());
              out.write((const char*) a.compressed_data(), a.compressed_size());
            }
            """,
            directory);
    CompressedArray3D ours =
        (CompressedArray3D)
            Fixtures.filled(CompressedArray3D.builder(9, 10, 11).wordAlignedRate(11.3));
    ours.save(file(), SaveOption.CPP_COMPATIBLE);

    Subprocess.run(
            List.of(program.toString(), file().toString(), directory.resolve("b").toString()))
        .requireSuccess();

    ours.set(4, 5, 6, 2 * ours.get(4, 5, 6));
    assertThat(Fixtures.saved(CompressedArray3D.load(directory.resolve("b"))))
        .isEqualTo(Fixtures.saved(ours));
  }

  @Test
  void theCppExportRefusesWhatCppCannotRead() {
    Map<String, ArrayBuilder<CompressedArray3D>> cases =
        Map.of(
            "whole 64-bit words", CompressedArray3D.builder(4, 4, 4).rate(11.3),
            "long header", CompressedArray3D.builder(4, 4, 4).rate(33),
            "only fixed-rate", CompressedArray3D.builder(4, 4, 4).mode(Mode.reversible()),
            "missing values", CompressedArray3D.builder(4, 4, 4).rate(8).missingValue(0));

    cases.forEach(
        (reason, builder) ->
            assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.build().save(file(), SaveOption.CPP_COMPATIBLE))
                .withMessageContaining(reason));
    assertThat(file()).doesNotExist();
  }
}
