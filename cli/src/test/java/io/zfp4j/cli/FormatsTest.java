package io.zfp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.testing.Reference;
import io.zfp4j.testing.Subprocess;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command on files that are not plain .npy or raw, and on types and shapes that zfp lacks. */
class FormatsTest {
  @TempDir Path directory;

  private Path file(String name) {
    return directory.resolve(name);
  }

  private String python(String modules, String script) {
    return Reference.python("numpy, os, " + modules, "os.chdir(sys.argv[1])\n" + script, directory)
        .out()
        .strip();
  }

  @Test
  void halvesUnsignedIntegersAndManyAxesComeBack() {
    python(
        "io",
        """
        r = numpy.random.default_rng(1)
        numpy.save('0', numpy.arange(65536, dtype='u2').view('f2').reshape(256, 256))
        numpy.save('1', numpy.asfortranarray(r.integers(0, 2**32, (1, 1, 1, 20, 100)).astype('>u4')))
        numpy.save('2', r.integers(0, 2**64, (2, 3, 1, 4, 5, 6), 'u8'))
        numpy.save('3', numpy.linspace(0, 65504, 64).astype('f2'))
        numpy.save('4', numpy.linspace(0, 2**32 - 1, 64).astype('u4'))
        numpy.save('5', numpy.linspace(0, 2**61, 64).astype('u8'))
        """);
    for (int n = 0; n < 6; n++) {
      Run.ok(
          "compress {} {} " + (n < 3 ? "--reversible" : "--rate 14"),
          file(n + ".npy"),
          file(n + ".zfp"));
      Run.ok(
          "decompress {} {} --order {}",
          file(n + ".zfp"),
          file("back" + n + ".npy"),
          n == 2 ? "C" : "F");
    }

    assertThat(
            python(
                "io",
                """
                for n in range(6):
                    a, b = numpy.load(f'{n}.npy'), numpy.load(f'back{n}.npy')
                    assert a.shape == b.shape and a.dtype.str[1:] == b.dtype.str[1:], n
                    if n < 3: assert a.astype(b.dtype).tobytes() == b.tobytes(), n
                    else: assert abs(a.astype('f8') - b.astype('f8')).max() < 0.02 * float(a.max()), n
                print('same')
                """))
        .isEqualTo("same");
    assertThat(Run.ok("info {}", file("1.zfp")).out)
        .contains("uint32 (stored as int64)", "1x1x1x20x100 (stored as 20x100)");
    assertThat(Run.failure("compress {} {} --rate 16", file("2.npy"), file("z"))).contains("2^62");
  }

  @Test
  void aStrictToleranceHoldsForHalves() {
    python("io", "numpy.save('a', numpy.random.default_rng(1).normal(0, 40, 20000).astype('f2'))");
    Run.ok("compress {} {} --accuracy 0.05 --strict", file("a.npy"), file("z"));
    Run.ok("decompress {} {}", file("z"), file("b.npy"));

    assertThat(
            Double.parseDouble(
                python(
                    "io",
                    "print(abs(numpy.load('a.npy').astype('f8') - numpy.load('b.npy')).max())")))
        .isBetween(1e-9, 0.05);
  }

  @Test
  void everyCommandReadsHdf5AndTakesItsFillValue() throws IOException {
    python(
        "h5py",
        """
        with h5py.File('one', 'w') as f:
            f['run/t'] = numpy.where(numpy.arange(512) % 5, numpy.linspace(280, 290, 512), -9999).reshape(8, 8, 8)
            f['run/t'].attrs['_FillValue'] = -9999.0
            f['title'] = 'no array'
        with h5py.File('two', 'w') as f:
            f['u'] = numpy.random.default_rng(1).random((8, 8, 8))
            f['v'] = numpy.arange(4, dtype='i2')
            f['v'].attrs['scale_factor'] = 0.01
        """);

    Run piped = new Run(Files.readAllBytes(file("one")), "compress - - --rate 16").succeeded();
    assertThat(piped.err).contains("declared fill value -9999").doesNotContain("warning");
    assertThat(Zfp.decompressDoubles(piped.outBytes)).startsWith(-9999.0);
    assertThat(Zfp.decompressDoubles(piped.outBytes)[1]).isCloseTo(280.02, within(0.01));
    assertThat(Run.ok("info {}", file("one")).out).contains("HDF5", "8x8x8", "-9999");
    assertThat(Run.ok("info {}", file("two")).out).contains("u (8x8x8 double)", "v (4 int16)");
    assertThat(Run.failure("compress {} - --rate 8", file("two")))
        .contains("--array NAME", "u (8x8x8 double)");
    assertThat(Run.ok("compress {} - --reversible --array v", file("two")).err)
        .contains("times 0.01");
    assertThat(Run.ok("analyze {} --array u --out {}", file("two"), file("analysis")).out)
        .contains("8x8x8");
    assertThat(Run.ok("demo {} --array u --steps 1 --rates 16", file("two")).out).contains("8x8x8");
  }

  @Test
  void whatCannotBeReadIsNamedWithAWayThatWorks() throws IOException {
    Reference.python(
        "netCDF4",
        "netCDF4.Dataset(sys.argv[1], 'w', format='NETCDF3_CLASSIC').close()",
        file("nc"));
    python(
        "gzip",
        "numpy.savetxt('csv', numpy.eye(3), delimiter=',', header='°C'); numpy.save('a',"
            + " numpy.eye(3))");
    byte[] segy = new byte[4000];
    Arrays.fill(segy, 0, 3200, (byte) 0x40);
    segy[0] = (byte) 0xC3;
    segy[3225] = 1;
    Files.write(file("segy"), segy);
    new Run(Run.wave(ScalarType.FLOAT, 64), "-f -1 64 -r 8 -i - -z {}", file("bare")).succeeded();

    assertThat(Run.failure("compress {} - --rate 8", file("nc")))
        .contains("holds no array of numbers");
    assertThat(Run.failure("compress {} - --rate 8", file("csv"))).contains("text", "loadtxt");
    assertThat(Run.failure("compress {} - --rate 8 --type f64 --shape 3x3", file("csv")))
        .contains("text", "loadtxt");
    assertThat(Run.failure("analyze {}", file("segy"))).contains("SEG-Y", "segyio");
    assertThat(Run.failure("decompress {} -", file("bare")))
        .contains("without a header", "zfp4j -z IN");
    assertThat(Run.failure("decompress {} -", file("a.npy"))).contains("a .npy file", "compress");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"(2, 3); <f4", "2 3; f4", "[2,3,]; float32", "2 x 3; >f4"})
  void shapesAndTypesMayBeWrittenAsInNumPy(String shape, String type) {
    float[] values = {1, 2, 3, 4, 5, 6};
    ByteBuffer raw =
        ByteBuffer.allocate(7 + 24)
            .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    raw.position(7).asFloatBuffer().put(values);

    Run run =
        new Run(
                raw.array(),
                "compress - - --reversible --header-bytes 7 --shape {} --type {}",
                shape,
                type)
            .succeeded();

    assertThat(run.outBytes).isEqualTo(Zfp.compress(values, Shape.of(2, 3), Mode.reversible()));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aNameThatTheLocaleCannotHoldBlamesTheLocale() {
    List<String> command =
        new ArrayList<>(
            List.of("sh", "-c", "LC_ALL=C exec \"$@\" \"$(printf 'caf\\303\\251')\"", "sh"));
    command.addAll(Subprocess.java("64m", Main.class, "info"));

    assertThat(Subprocess.run(command).err()).contains("locale", "LC_ALL=C.UTF-8");
  }
}
