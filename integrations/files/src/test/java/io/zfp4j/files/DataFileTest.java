package io.zfp4j.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.testing.Reference;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataFileTest {
  private static final Shape SHAPE = Shape.of(3, 4, 5);
  private static final Path FORTRAN = Path.of("src/test/resources/fortran");

  @TempDir Path directory;

  private static float[] halves() {
    float[] values = new float[60];
    IntStream.range(0, 60).forEach(i -> values[i] = 0.5f * i);
    return values;
  }

  private DataFile file(String name) {
    return DataFile.of(directory.resolve(name));
  }

  private void python(String script) {
    Reference.python(
        "numpy, gzip, os, zipfile",
        "os.chdir(sys.argv[1]); a = (numpy.arange(60, dtype='f4') / 2).reshape(3, 4, 5)\n" + script,
        directory);
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "big-endian", "marker-8", "subrecord-100"})
  void fortranRecordsNeedOnlyATypeAndAShape(String flags) throws IOException {
    for (String records : List.of("whole", "planes")) {
      Path path = FORTRAN.resolve(records + "." + flags);
      Path packed = directory.resolve("packed");
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
        Files.copy(path, out);
      }
      assertThat(DataFile.of(path).raw(ScalarType.FLOAT, SHAPE).read().array(float[].class))
          .isEqualTo(halves());
      assertThat(DataFile.of(packed).raw(ScalarType.FLOAT, SHAPE).read().array(float[].class))
          .isEqualTo(halves());
    }
  }

  @Test
  void fortranRecordsThatDoNotSuitAreExplained() throws IOException {
    Path planes = FORTRAN.resolve("planes.none");
    byte[] damaged = Files.readAllBytes(planes);
    damaged[2 * 88 - 4]++;

    assertThatIllegalArgumentException()
        .isThrownBy(() -> DataFile.of(planes).raw(ScalarType.FLOAT, Shape.of(5, 4, 3)).read())
        .withMessageContaining("slowest axis first");
    assertThatIOException()
        .isThrownBy(() -> DataFile.of(planes).raw(ScalarType.FLOAT, Shape.of(2, 4, 5)).read())
        .withMessageContaining("more than 160 bytes");
    assertThatIOException()
        .isThrownBy(
            () ->
                DataFile.of(Files.write(directory.resolve("d"), damaged))
                    .raw(ScalarType.FLOAT, SHAPE)
                    .read())
        .withMessageContaining("Fortran record 2");
  }

  @Test
  void whatNumPyWritesIsToldByItsContents() throws IOException {
    python(
        """
        numpy.savez(open('stored', 'wb'), a)
        numpy.savez_compressed(open('deflated', 'wb'), t=numpy.asfortranarray(a.astype('>f4')))
        with gzip.open('gzipped', 'wb') as f: numpy.save(f, a)
        numpy.save(open('half', 'wb'), a.astype('f2').reshape(1, 3, 1, 4, 5, 1))
        open('two members', 'wb').write(gzip.compress(b'head' + a[:1].tobytes()) + gzip.compress(a[1:].tobytes()))
        """);

    for (String name : List.of("stored", "deflated", "gzipped", "half")) {
      CompressedArray array = file(name).load(builder -> builder.mode(Mode.reversible()));
      assertThat(array.shape()).isEqualTo(SHAPE);
      assertThat(array.toFloatArray()).isEqualTo(halves());
    }
    assertThat(
            file("two members")
                .raw(ScalarType.FLOAT, SHAPE)
                .headerBytes(4)
                .read()
                .array(float[].class))
        .isEqualTo(halves());
  }

  @Test
  void severalArraysAreListedAndTakenByName() throws IOException {
    python(
        "numpy.savez('two.npz', u=a, n=numpy.array([2**32 - 1, 7], 'u4'), big=numpy.array([2**53 +"
            + " 1]))");

    assertThat(file("two.npz").arrayNames()).containsExactly("u", "n", "big");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> file("two.npz").read())
        .withMessageContainingAll("array(name)", "u (3x4x5 float)", "n (2 uint32)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> file("two.npz").array("v").read())
        .withMessageContaining("no array named v");
    assertThat(
            file("two.npz").array("n").load(builder -> builder.mode(Mode.reversible())).toArray())
        .containsExactly(4294967295.0, 7);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> file("two.npz").array("big").load(builder -> builder.rate(64)))
        .withMessageContaining("9007199254740993");
  }

  @Test
  void aFlippedBitInAnArchiveIsAnError() throws IOException {
    python(
        """
        numpy.savez('a.npz', a)
        with gzip.open('a.gz', 'wb', compresslevel=0) as f: numpy.save(f, a)
        for name in 'a.npz', 'a.gz':
            data = bytearray(open(name, 'rb').read())
            data[data.index(a.tobytes()) + 9] ^= 1
            open(name, 'wb').write(data)
        """);

    assertThatIOException()
        .isThrownBy(() -> file("a.npz").read())
        .withMessageContaining("checksum");
    assertThatIOException().isThrownBy(() -> file("a.gz").read()).withMessageContaining("GZIP");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\u001f\u008b\b\0", "PK\3\4", "CDF\1", "text", "\b\0\0\0"})
  void rawValuesOfTheRightLengthMayStartLikeAnything(String start) throws IOException {
    byte[] bytes = start.repeat(4).getBytes(StandardCharsets.ISO_8859_1);
    Path path = Files.write(directory.resolve("raw"), bytes);

    assertThat(DataFile.of(path).raw(ScalarType.INT8, Shape.of(16)).read().array(byte[].class))
        .isEqualTo(bytes);
  }

  @Test
  void theFuzzersSeedsAndFindingsEndCleanly() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/fuzz"))) {
      assertThat(files)
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThatCode(
                          () -> {
                            NpyFuzzer.fuzzerTestOneInput(Files.readAllBytes(file));
                            FormatsFuzzer.fuzzerTestOneInput(Files.readAllBytes(file));
                            DatasetFuzzer.fuzzerTestOneInput(Files.readAllBytes(file));
                            FortranFuzzer.fuzzerTestOneInput(Files.readAllBytes(file));
                          })
                      .doesNotThrowAnyException());
    }
  }
}
