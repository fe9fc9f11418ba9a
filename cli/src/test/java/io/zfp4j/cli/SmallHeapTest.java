package io.zfp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.testing.Reference;
import io.zfp4j.testing.Subprocess;
import io.zfp4j.zarr.ZarrArray;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What must stream does, in a heap that is smaller than its data. */
@EnabledOnOs(OS.LINUX)
@Tag("large")
class SmallHeapTest {
  @TempDir Path directory;

  /** Runs a line of the shell in the test's folder, where {@code zfp4j} has a heap of 32 MiB. */
  private Subprocess shell(String line) {
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", line.replace("zfp4j", "\"$@\""), "sh"));
    command.addAll(Subprocess.java("32m", Main.class));
    return Subprocess.run(command, directory);
  }

  private void writeFloats(int count, IntToDoubleFunction value) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(4 * count).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, count).forEach(i -> bytes.putFloat((float) value.applyAsDouble(i)));
    Files.write(directory.resolve("raw"), bytes.array());
  }

  @Test
  void valuesThatAreKeptExactlyStreamBothWays() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    writeFloats(1 << 23, i -> i % 4 == 0 ? 1e30 : random.nextDouble());

    shell(
            "zfp4j compress raw z --type f32 --shape 128x256x256 --accuracy 1e-9 --strict --threads"
                + " 2")
        .requireSuccess();
    assertThat(shell("zfp4j info z").requireSuccess().out()).contains("strict");
    assertThat(shell("zfp4j decompress z back --max-decoded-bytes 1000").err())
        .contains("over the limit");
    shell("zfp4j decompress z back --threads 2 && cmp raw back").requireSuccess();
  }

  @Test
  void aRandomMaskStreamsBothWays() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    writeFloats(1 << 23, i -> random.nextBoolean() ? -999 : 1);

    shell(
            "zfp4j compress raw z --type f32 --shape 8388608 --rate 16 --missing -999 --threads 2"
                + " && zfp4j decompress z back --threads 2 && cmp raw back")
        .requireSuccess();
  }

  @Test
  void planesLargerThanTheHeapGoThroughPipes() throws IOException {
    writeFloats(5 * 1500 * 1500, i -> i % 1001);

    shell(
            "cat raw | zfp4j compress - z --type f32 --shape 5x1500x1500 --reversible --threads 2"
                + " && zfp4j decompress z - --threads 2 | cmp raw -")
        .requireSuccess();
  }

  @Test
  void endlessInputIsRefused() {
    assertThat(shell("zfp4j -f -1 100 -r 8 -s -i /dev/zero -z z").err())
        .contains("more than 400 bytes");
    assertThat(shell("zfp4j compress /dev/zero z --type u32 --shape 100 --rate 8").err())
        .contains("more than 400 bytes");
    assertThat(shell("zfp4j decompress /dev/zero z").err()).contains("not a zfp stream");
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void anArchiveThatUnpacksToFarMoreThanItClaimsIsRefusedAtOnce() {
    // The rest of each archive is never read, which its missing or false end proves.
    Reference.python(
        "numpy, gzip, io, os, zipfile",
        """
        os.chdir(sys.argv[1])
        npy = io.BytesIO()
        numpy.save(npy, numpy.zeros((5, 5), order='F'))
        open('a.gz', 'wb').write(gzip.compress(npy.getvalue()) + gzip.compress(bytes(1 << 24)) * 600 + b'\\x1f\\x8b\\x08')
        with zipfile.ZipFile('a.npz', 'w', zipfile.ZIP_DEFLATED, compresslevel=1) as z:
            z.writestr('a.npy', npy.getvalue() + bytes(1 << 27))
            z.filelist[0].CRC ^= 1
        """,
        directory);

    assertThat(
            List.of(
                shell("zfp4j compress a.gz z --rate 8"), shell("zfp4j compress a.npz z --rate 8")))
        .allSatisfy(run -> assertThat(run.err()).contains("more than 200 bytes"));
  }

  @Test
  void hdf5StreamsThoughALayerOfChunksIsLargerThanTheHeap() {
    Reference.python(
        "numpy, h5py, os",
        """
        os.chdir(sys.argv[1])
        a = (numpy.arange(5 * 1500 * 1500) % 1001).astype('f4').reshape(5, 1500, 1500)
        a.tofile('raw')
        with h5py.File('a.h5', 'w') as f: f.create_dataset('a', data=a, chunks=(4, 64, 700), compression='gzip')
        """,
        directory);

    shell(
            "zfp4j compress a.h5 z --reversible --threads 2 && zfp4j decompress z back --threads 2"
                + " && cmp raw back")
        .requireSuccess();
  }

  @Test
  void aLayerOfZarrChunksMayExceedTheHeap() throws IOException {
    writeFloats(12_000_000, i -> i % 1000);

    shell(
            "cat raw | zfp4j compress - a.zarr --reversible --type f32 --shape 12x1000x1000"
                + " --threads 2 && zfp4j decompress a.zarr - | cmp - raw")
        .requireSuccess();

    assertThat(ZarrArray.open(directory.resolve("a.zarr")).chunkShape().extent(0)).isEqualTo(12);
  }

  @Test
  void aGibibyteOfNetcdf3OrOfBloscConvertsIn128MiB() {
    Reference.python(
        "netCDF4, numpy, os, zarr",
        """
        os.chdir(sys.argv[1])
        plane = numpy.sin(numpy.indices((1024, 1024)).sum(0) / 50).astype('f4')
        store = zarr.open('blosc.zarr', 'w', shape=(256, 1024, 1024), chunks=(32, 256, 256), dtype='f4')
        with netCDF4.Dataset('big.nc', 'w', format='NETCDF3_64BIT_OFFSET') as file:
            for name, length in ('time', None), ('y', 1024), ('x', 1024):
                file.createDimension(name, length)
            t = file.createVariable('t', 'f4', ('time', 'y', 'x'))
            for n in range(0, 256, 32):
                t[n : n + 32] = store[n : n + 32] = plane + numpy.arange(n, n + 32, dtype='f4')[:, None, None]
        """,
        directory);
    for (String line : List.of("big.nc a.zarr --all", "blosc.zarr b.zarr")) {
      List<String> command = new ArrayList<>(Subprocess.java("128m", Main.class));
      command.addAll(Run.words("compress " + line + " --accuracy 0.01 --threads 2"));
      Subprocess.run(command, directory).requireSuccess();
    }

    assertThat(
            Reference.python(
                    "numpy, os, zarr, zfpy",
                    """
                    os.chdir(sys.argv[1])
                    print([bool(abs(zarr.open(name)[-1] - zarr.open('blosc.zarr')[-1]).max() < 0.01) for name in ('a.zarr/t', 'b.zarr')])
                    """,
                    directory)
                .out())
        .contains("[True, True]");
  }
}
