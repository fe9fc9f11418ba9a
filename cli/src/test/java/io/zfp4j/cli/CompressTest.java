package io.zfp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.testing.RealData;
import io.zfp4j.testing.Reference;
import io.zfp4j.testing.Subprocess;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code compress}, {@code decompress} and {@code info}. */
class CompressTest {
  @TempDir Path directory;

  private Path file(String name) {
    return directory.resolve(name);
  }

  @Test
  void everyFormThatNumPyWritesGoesThereAndBack() throws IOException {
    Reference.python(
        "numpy",
        """
        r = numpy.random.default_rng(1)
        n = 0
        for dtype in 'f4 f8 i4 i8 i2 u2 i1 u1'.split():
            for shape in [(7,), (5, 1, 9), (3, 4, 5, 6), (1, 1)] + [(1100, 3, 500)] * (dtype == 'f4'):
                for order in '<>':
                    a = (r.random(shape) * 120).astype(order + dtype)
                    with open(f'{sys.argv[1]}/{n}.npy', 'wb') as f:
                        numpy.lib.format.write_array(f, numpy.asfortranarray(a) if n % 3 else a, version=(n % 5 % 3 + 1, 0))
                    n += 1
        """,
        directory);
    int count = directory.toFile().list().length;
    for (int n = 0; n < count; n++) {
      Run.ok("compress {} {} --reversible", file(n + ".npy"), file("z"));
      Run.ok(
          "decompress {} {} --order {} --byte-order {}",
          file("z"),
          file("back" + n + ".npy"),
          n % 2 == 0 ? "C" : "F",
          n % 4 < 2 ? "little" : "big");
    }
    Subprocess check =
        Reference.python(
            "numpy",
            """
            for n in range(int(sys.argv[2])):
                a, b = (numpy.load(f'{sys.argv[1]}/{p}{n}.npy') for p in ('', 'back'))
                assert a.shape == b.shape and a.dtype.str[1:] == b.dtype.str[1:] and (a == b).all(), n
                assert b.flags['F_CONTIGUOUS' if n % 2 else 'C_CONTIGUOUS'], n
            print(n + 1)
            """,
            directory,
            count);
    assertThat(check.out().strip()).isEqualTo("66");
  }

  private static byte[] npy(String header, byte[] values) {
    return ByteBuffer.allocate(10 + header.length() + values.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) header.length())
        .put(header.getBytes(StandardCharsets.ISO_8859_1))
        .put(values)
        .array();
  }

  @Test
  void aBigEndianFortranFileOnAPipeGivesTheStreamOfItsLogicalValues() {
    ByteBuffer values = ByteBuffer.allocate(24);
    values.asFloatBuffer().put(new float[] {1, 4, 2, 5, 3, 6});

    Run run =
        new Run(
                npy("{\"shape\":(2L,3L),'fortran_order' : True,'descr':'>f4'}\n", values.array()),
                "compress - - --rate 16")
            .succeeded();

    assertThat(run.outBytes)
        .isEqualTo(
            Zfp.compress(new float[] {1, 2, 3, 4, 5, 6}, Shape.of(2, 3), Mode.fixedRate(16)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'descr': '<c8', 'fortran_order': False, 'shape': (2,)} | '<c8'",
        "{'descr': [('a', '<f4')], 'fortran_order': False, 'shape': (4,)} | plain array",
        "{'descr': '<f4', 'fortran_order': False, 'shape': ()} | 1 to 64 axes",
        "{'descr': '<f4', 'fortran_order': False, 'shape': (0, 4)} | at least 1",
        "{'descr': '<f4', 'fortran_order': True, 'shape': (2, 2, 2, 2, 2)} | at most 4 axes",
        "{'descr': '<f4', 'fortran_order': False, 'shape': (99999999999999999999,)} | integers",
        "{'descr': '<f4', 'fortran_order': False, 'shape': (5,)} | 16 bytes of values, but 5 float"
            + " values take 20",
        "{'descr': '<f4', 'shape': (4,)} | fortran_order"
      })
  void aBadNpyFileIsExplained(String header, String cause) throws IOException {
    byte[] bytes = npy(header, new byte[16]);

    assertThat(Run.failure("compress {} {} --rate 8", Files.write(file("a.npy"), bytes), file("z")))
        .contains(cause);
  }

  @Test
  void unitAxesAreDroppedAndRestored() throws IOException {
    Files.write(file("raw"), Run.wave(ScalarType.FLOAT, 256));
    Run.ok("compress {} {} --type f32 --shape 1x1x16x16 --rate 8", file("raw"), file("z"));
    Run.ok(
        "compress {} {} --type float --shape 1,1,16,16 --rate 8 --keep-axes",
        file("raw"),
        file("kept"));
    Run.ok("decompress {} {}", file("z"), file("back.npy"));

    assertThat(Files.size(file("z"))).isLessThan(320);
    assertThat(Files.size(file("kept"))).isEqualTo(4112);
    assertThat(Run.ok("info {}", file("z")).out)
        .contains("1x1x16x16 (stored as 16x16)", "fixed rate 8.0", "float");
    assertThat(Run.ok("info {}", file("back.npy")).out).contains("1x1x16x16", ".npy");
  }

  @Test
  void warnsWhenNoBitsAreLeftOrAToleranceCannotHold() {
    byte[] raw = Run.floats(1e8f, 0.01f, 1, 3);
    String line = "compress - - --type f32 --shape 4 ";

    assertThat(new Run(raw, line + "--rate 1").succeeded().err)
        .contains("warning", "2.25", "no bits are left");
    assertThat(new Run(raw, line + "--accuracy 1e-4").succeeded().err)
        .contains("warning", "--strict");
    Run strict =
        new Run(raw, line + "--accuracy 1e-4 --strict --round nearest --checksum").succeeded();
    assertThat(strict.err).doesNotContain("warning");
    assertThat(new Run(strict.outBytes, "decompress - -").succeeded().outBytes).isEqualTo(raw);
  }

  @Test
  void aFillValueIsWarnedAboutUntilItIsDeclared() {
    byte[] raw = Run.floats(9.96921e36f, 9.96921e36f, 1, 3, Float.NaN, 2, 2, 2);
    String line = "compress - - --type f32 --shape 8 --accuracy 0.01 --missing ";

    assertThat(new Run(raw, line + "nan").succeeded().err)
        .contains("warning", "--missing 9.96921E36");
    Run declared = new Run(raw, line + "9.96921E36").succeeded();
    assertThat(declared.err).doesNotContain("warning");
    assertThat(Zfp.decompressFloats(declared.outBytes))
        .startsWith(9.96921e36f, 9.96921e36f)
        .contains(Float.NaN);
  }

  @Test
  void theOceanFieldWarnsOfItsFillValue() {
    assertThat(
            Run.ok(
                    "compress {} {} --type f32 --shape 384x320 --accuracy 0.01",
                    RealData.file("fields/pop_temp_fill_320x384.f32"),
                    file("z"))
                .err)
        .contains("occurs 36526 times");
  }

  @Test
  void errorsLeaveTheOutputAsItWas() throws IOException {
    Path raw = Files.write(file("raw"), Run.wave(ScalarType.FLOAT, 100));
    Path old = Files.writeString(file("old"), "old");
    Run.ok("compress {} {} --type f32 --shape 100 --rate 8 --checksum", raw, file("z"));
    byte[] damaged = Files.readAllBytes(file("z"));
    damaged[50] ^= 1;

    assertThat(Run.failure("compress {} {} --rate 8", raw, old)).contains("--type and --shape");
    assertThat(Run.failure("compress {} {} --type f32 --shape 100", raw, old)).contains("--rate");
    assertThat(Run.failure("compress {} {} --type f32 --shape 100 --rate 8 --reversible", raw, old))
        .contains("two modes");
    assertThat(Run.failure("compress {} {} --type f32 --shape 100 --rate 8 --strict", raw, old))
        .contains("fixed-accuracy");
    assertThat(Run.failure("compress {} {} --type f32 --shape 10y10 --rate 8", raw, old))
        .contains("10y10");
    assertThat(Run.failure("compress {} {} --type f32 --shape 100 --rate 8", raw, directory))
        .contains("not a regular file");
    assertThat(Run.failure("decompress {} {}", raw, old)).contains("not a zfp stream");
    assertThat(Run.failure("decompress {} {} --max-decoded-bytes 399", file("z"), old))
        .contains("400", "--max-decoded-bytes");
    assertThat(Run.failure("decompress {} {}", Files.write(file("z"), damaged), old))
        .contains("checksum");
    assertThat(
            Run.failure(
                "compress {} {} --type i8 --shape 3 --rate 8", old, directory.resolve("./old")))
        .contains("the same file");
    assertThat(Run.failure("-q decompress {} {}", file("z"), old))
        .contains("-q cannot come before decompress");
    assertThat(old).hasContent("old");
  }

  @Test
  void aSymbolicLinkIsWrittenThrough() throws IOException {
    Path link = Files.createSymbolicLink(file("link"), Path.of("target"));

    new Run(Run.floats(1, 2), "compress - {} --type f32 --shape 2 --reversible", link).succeeded();

    assertThat(link).isSymbolicLink();
    assertThat(Zfp.decompressFloats(Files.readAllBytes(file("target")))).containsExactly(1, 2);
  }

  @Test
  @Tag("large")
  void aFieldLargerThanTheHeapIsStreamedEvenIfItsPlanesAreToo() throws IOException {
    try (FileChannel raw =
        FileChannel.open(file("raw"), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      raw.write(ByteBuffer.wrap(Run.wave(ScalarType.FLOAT, 1000)), 2 * 3000 * 4000 * 4 - 4000);
    }
    Subprocess.run(
            Subprocess.java(
                "48m",
                Main.class,
                "compress",
                file("raw"),
                file("z"),
                "--type",
                "f32",
                "--shape",
                "2x3000x4000",
                "--reversible"))
        .requireSuccess();
    Subprocess.run(Subprocess.java("48m", Main.class, "decompress", file("z"), file("back")))
        .requireSuccess();

    assertThat(Files.mismatch(file("raw"), file("back"))).isEqualTo(-1);
  }
}
