package io.zfp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.testing.Reference;
import io.zfp4j.zarr.ZarrArray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Zarr stores as the command's input and output. */
class ZarrCommandTest {
  private static final String PYTHON = "zarr, numcodecs.zfpy, numpy";

  @TempDir Path directory;
  private Path raw;
  private Path store;

  @BeforeEach
  void writeValues() throws IOException {
    raw = Files.write(directory.resolve("raw"), Run.wave(ScalarType.FLOAT, 11 * 12 * 13));
    store = directory.resolve("out.zarr");
  }

  @ParameterizedTest
  @CsvSource({
    "f32, 11x12x13, --zarr-format 2 --chunks 4x5x13, .zarray",
    "f32, 11x12x13, --zarr-format 3 --chunks 8x8x8, c/1/1/1",
    "f32, 1716, --chunks 100, 17",
    "f16, 22x12x13, --threads 1, zarr.json",
    "u8, 4x11x12x13, --chunks 1x4x4x4, zarr.json"
  })
  void aStoreGivesBackWhatWasPutIn(String type, String shape, String options, String file)
      throws IOException {
    Run.ok(
        "compress {} {} --reversible --type " + type + " --shape " + shape + " " + options,
        raw,
        store);

    assertThat(store.resolve(file)).exists();
    assertThat(Run.ok("info {}", store).out).contains("Zarr v", shape, "reversible");
    Run.ok("decompress {} {}", store, directory.resolve("direct"));
    assertThat(directory.resolve("direct")).hasSameBinaryContentAs(raw);
    Run.ok("compress {} {} --reversible", store, directory.resolve("z"));
    Run.ok("decompress {} {}", directory.resolve("z"), directory.resolve("back"));
    assertThat(directory.resolve("back")).hasSameBinaryContentAs(raw);
  }

  @Test
  void pythonAndTheCommandReadEachOthersStores() {
    Path group = directory.resolve("group");
    Run.ok("compress {} {} --accuracy 0.01 --type f32 --shape 11x12x13 --chunks 8x8x8", raw, store);

    Reference.python(
        PYTHON,
        """
        values = numpy.fromfile(sys.argv[1], '<f4').reshape(11, 12, 13)
        assert abs(zarr.open(sys.argv[2])[:] - values).max() <= 0.01
        group = zarr.open_group(sys.argv[3])
        group.array('x', numpy.arange(13.0))
        group.create_group('run').array('t', values, chunks=(5, 5, 5), compressor=numcodecs.zfpy.ZFPY())
        """,
        raw,
        store,
        group);

    assertThat(Run.ok("info {}", group).out).contains("run/t (11x12x13 float)");
    assertThat(Run.ok("info {} --array x", group).out).contains("blosc", "13");
    Run.ok("compress {} {} --reversible --array run/t", group, store);
    Run.ok("decompress {} {} --byte-order big --order F", store, directory.resolve("back.npy"));
    Reference.python(
        "numpy",
        "assert numpy.array_equal(numpy.load(sys.argv[1]).ravel(), numpy.fromfile(sys.argv[2],"
            + " '<f4'))",
        directory.resolve("back.npy"),
        raw);
  }

  @Test
  void nothingButAZarrArrayIsReplaced() throws IOException {
    String compress = "compress {} {} --rate 8 --type f32 --shape 11x12x13";
    Path notes = Files.writeString(Files.createDirectory(store).resolve("notes"), "mine");
    assertThat(Run.failure(compress, raw, store)).contains("not a Zarr array");
    assertThat(notes).hasContent("mine");

    Files.delete(notes);
    Run.ok(compress, raw, store);
    assertThat(Run.failure("compress {} {} --rate 8 --type f32 --shape 12x12x13", raw, store))
        .contains("bytes");
    assertThat(Run.failure("compress {} {} --rate 4", store, store)).contains("same store");
    assertThat(ZarrArray.open(store).shape()).isEqualTo(Shape.of(11, 12, 13));
  }

  @ParameterizedTest
  @CsvSource({
    "out.zarr, --zarr-format 4, 2 or 3",
    "out.zarr, --chunks 4x4, --chunks",
    "out.zarr, --index, plain zfp stream",
    "out.zfp, --chunks 4x4x4, .zarr"
  })
  void optionsThatDoNotApplyAreRefused(String out, String options, String named) {
    assertThat(
            Run.failure(
                "compress {} {} --rate 8 --type f32 --shape 11x12x13 " + options,
                raw,
                directory.resolve(out)))
        .contains(named);
    assertThat(directory.resolve(out)).doesNotExist();
  }
}
