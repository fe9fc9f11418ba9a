package io.zfp4j.zarr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.google.gson.JsonParser;
import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Damaged and foreign stores, and what a failure leaves. */
class FaultsTest {
  private static final CompressedArray ARRAY = Samples.array(Shape.of(8, 12), Mode.fixedRate(8), 0);

  @TempDir Path directory;

  private Path save(ZarrFormat format) throws IOException {
    Path folder = directory.resolve("a.zarr");
    ZarrArray.builder().format(format).chunks(Shape.of(4, 8)).separator('.').save(ARRAY, folder);
    return folder;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "V2; compressor; {id: blosc}; blosc",
        "V2; compressor; null; [bytes]",
        "V2; compressor; {id: zfpy, mode: 9}; mode",
        "V2; compressor; {id: zfpy, mode: 2, rate: -3}; rate",
        "V2; filters; [{id: delta}]; delta",
        "V2; order; F; order",
        "V2; dtype; \">f8\"; >f8",
        "V2; dtype; \"<i2\"; int16",
        "V2; dtype; [1]; dtype",
        "V2; shape; [8, -1]; shape",
        "V2; shape; [8, 1.5]; shape",
        "V2; shape; [8, 1e999]; shape",
        "V2; shape; [1e14, 1e14]; 2^56",
        "V2; shape; [1, 1, 1, 1, 1]; 5 extents",
        "V2; shape; null; shape",
        "V2; chunks; [4, 0]; chunks",
        "V2; chunks; [4]; chunks",
        "V2; chunks; [1e6, 1e6]; chunks",
        "V2; dimension_separator; \"/../\"; dimension_separator",
        "V2; fill_value; zero; fill_value",
        "V2; zarr_format; 4; zarr_format",
        "V3; codecs; [{name: bytes}, {name: zstd}]; zstd",
        "V3; codecs; [{name: sharding_indexed}]; chunk_shape",
        "V3; codecs; []; codecs",
        "V3; codecs; [{name: zfp, configuration: {mode: reversible, rate: 8}}]; no setting rate",
        "V3; codecs; [{name: zfp, configuration: {mode: fixed_rate}}]; rate is missing",
        "V3; codecs; [{name: zfp, configuration: {mode: fixed_rate, rate: 1e9}}]; rate",
        "V3; chunk_grid; {name: rectilinear}; rectilinear",
        "V3; data_type; complex64; complex64",
        "V3; storage_transformers; [{name: other}]; storage_transformers",
        "V3; surprise; {must_understand: true}; surprise",
        "V3; node_type; group; not a Zarr array"
      })
  void metadataThatCannotBeFollowedIsNamed(
      ZarrFormat format, String key, String value, String named) throws IOException {
    Path folder = save(format);
    Store store = new FolderStore(folder);
    ArrayDocument old = ArrayDocument.read(store);
    old.json.with(key, JsonParser.parseString(value)).write(store, old.fileName());

    assertThatIOException()
        .isThrownBy(() -> ZarrArray.open(folder))
        .withMessageContainingAll("a.zarr", named);
  }

  @Test
  void metadataThatIsNotJsonIsNamed() throws IOException {
    Path folder = save(ZarrFormat.V2);
    for (String text : List.of("", "{\"shape\": [", "[]", "{\"a\":".repeat(100_000))) {
      Files.writeString(folder.resolve(".zarray"), text);
      assertThatIOException()
          .isThrownBy(() -> ZarrArray.open(folder))
          .withMessageContaining(".zarray");
    }
  }

  @ParameterizedTest
  @EnumSource(ZarrFormat.class)
  void aDamagedChunkIsNamed(ZarrFormat format) throws IOException {
    ZarrArray store = ZarrArray.open(save(format));
    Path chunk = directory.resolve(format == ZarrFormat.V2 ? "a.zarr/1.0" : "a.zarr/c.1.0");
    byte[] whole = Files.readAllBytes(chunk);
    byte[] foreign = Zfp.compress(new double[3000], Shape.of(3000), Mode.fixedRate(8));

    for (byte[] damaged :
        List.of(
            new byte[0],
            Arrays.copyOf(whole, whole.length - 9),
            Arrays.copyOf(whole, whole.length + 16),
            foreign)) {
      Files.write(chunk, damaged);
      assertThatIOException().isThrownBy(store::load).withMessageContainingAll("1.0", "damaged");
      assertThatIOException()
          .isThrownBy(() -> Samples.all(store))
          .withMessageContainingAll("1.0", "damaged");
      assertThat(Samples.doubles(store.read(Box.of(4, 12))))
          .isEqualTo(ARRAY.view(Box.of(4, 12)).toArray());
    }
  }

  @Test
  void metadataIsWrittenLastAndAFailureLeavesTheOldStore() throws IOException {
    Path folder = save(ZarrFormat.V2);
    List<String> before = Samples.names(directory);
    List<String> during = new ArrayList<>();

    assertThatIOException()
        .isThrownBy(
            () ->
                ZarrArray.builder()
                    .extents(4)
                    .mode(Mode.reversible())
                    .create(
                        folder,
                        draft -> {
                          draft.write(Box.of(4), Field.allocate(ScalarType.DOUBLE, Shape.of(4)));
                          during.addAll(Samples.names(directory));
                          throw new IOException("full");
                        }))
        .withMessage("full");

    during.removeAll(before);
    assertThat(during).singleElement().asString().endsWith("0");
    assertThat(Samples.names(directory)).isEqualTo(before);
    assertThat(ZarrArray.open(folder).load().toArray()).isEqualTo(ARRAY.toArray());
  }

  @Test
  void onlyAZarrArrayIsEverReplaced() throws IOException {
    Path folder = save(ZarrFormat.V2);
    save(ZarrFormat.V3);
    assertThat(Samples.names(directory)).hasSize(5).noneMatch(name -> name.contains(".zarray"));

    Files.writeString(folder.resolve("notes.txt"), "mine");
    assertThatIOException()
        .isThrownBy(() -> save(ZarrFormat.V2))
        .withMessageContaining("notes.txt");
    Files.delete(folder.resolve("notes.txt"));
    Files.writeString(folder.resolve("zarr.json"), "{\"node_type\": \"group\"}");
    assertThatIOException()
        .isThrownBy(() -> save(ZarrFormat.V2))
        .withMessageContaining("not a Zarr array");
    assertThatIOException()
        .isThrownBy(() -> ZarrArray.builder().save(ARRAY, folder.resolve("c.0.0")))
        .withMessageContaining("not a Zarr array");
    assertThat(Samples.names(directory)).hasSize(5);
  }

  @Test
  void aStoreThatWasRemovedDoesNotReadAsItsFillValue() throws IOException {
    ZarrArray store = ZarrArray.open(save(ZarrFormat.V2));
    Files.move(directory.resolve("a.zarr"), directory.resolve("b.zarr"));

    assertThatExceptionOfType(NoSuchFileException.class).isThrownBy(store::load);
  }

  @Test
  void settingsAndValuesThatDoNotSuitAreRefused() throws IOException {
    Path folder = directory.resolve("b.zarr");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> ZarrArray.builder().extents(4).mode(Mode.expert(1, 99, 9, 0)).create(folder))
        .withMessageContaining("expert");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                ZarrArray.builder()
                    .extents(4)
                    .type(ScalarType.INT32)
                    .fillValue(0.5)
                    .mode(Mode.reversible())
                    .create(folder))
        .withMessageContaining("fill_value");
    assertThatIllegalStateException()
        .isThrownBy(() -> ZarrArray.builder().extents(4).create(folder))
        .withMessageContaining("mode");
    CompressedArray masked =
        CompressedArray.builder(Shape.of(4)).rate(16).missingValue(1e30).build();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ZarrArray.builder().format(ZarrFormat.V3).save(masked, folder))
        .withMessageContaining("missing value");
    assertThat(folder).doesNotExist();

    ZarrArray store = ZarrArray.open(save(ZarrFormat.V2));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> store.write(Box.of(2, 2), Field.allocate(ScalarType.FLOAT, Shape.of(2, 2))))
        .withMessageContaining("takes double");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.write(Box.of(2, 2), ARRAY))
        .withMessageContaining("shapes differ");
    assertThatExceptionOfType(IndexOutOfBoundsException.class)
        .isThrownBy(() -> store.read(Box.of(9, 1)));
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
                            ZarrFuzzer.fuzzerTestOneInput(Files.readAllBytes(file));
                            BloscFuzzer.fuzzerTestOneInput(Files.readAllBytes(file));
                          })
                      .doesNotThrowAnyException());
    }
  }
}
