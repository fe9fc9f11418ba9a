package io.zfp4j.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Field;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.testing.Reference;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Datasets that h5py and netCDF4 wrote, against what they read back themselves. */
class Hdf5Test {
  private static final String START =
      """
      os.chdir(sys.argv[1])
      a = 281 + numpy.random.default_rng(1).random((7, 9, 10))
      def expect(path):
          with h5py.File(path) as f:
              for name in f: numpy.save(f'{path} {name}.npy', f[name][...])
      """;

  @TempDir Path directory;

  private void python(String script) {
    Reference.python("h5py, numpy, os, struct, zlib, ctypes", START + script, directory);
  }

  private DataFile file(String name) {
    return DataFile.of(directory.resolve(name));
  }

  private void assertReadsAsH5py(String name, int datasets, String... refused) throws IOException {
    assertThat(file(name).arrayNames()).hasSize(datasets);
    for (String dataset : file(name).arrayNames()) {
      if (List.of(refused).contains(dataset)) {
        assertThatIOException()
            .isThrownBy(() -> file(name).array(dataset).read())
            .withMessageContaining("numpy.save");
        continue;
      }
      Field ours = file(name).array(dataset).read();
      Field theirs = file(name + " " + dataset + ".npy").read();
      assertThat(List.of(ours.shape(), ours.type()))
          .isEqualTo(List.of(theirs.shape(), theirs.type()));
      assertThat(ours.array(Object.class))
          .as("%s in %s", dataset, name)
          .isEqualTo(theirs.array(Object.class));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"earliest", "latest"})
  void everyLayoutTypeAndFilter(String version) throws IOException {
    python(
        """
        with h5py.File('f', 'w', libver='%s', userblock_size=512) as f:
            for t in 'f2 >f4 f8 i1 u1 >i2 u2 i4 >u4 i8 u8'.split(): f[t] = a.astype(t)
            f.create_dataset('deflate', data=a, chunks=(2, 4, 3), compression='gzip', shuffle=True, fletcher32=True)
            f.create_dataset('lzf', data=a.round(), chunks=(7, 9, 4), compression='lzf')
            f.create_dataset('shuffle', data=a, chunks=(4, 4, 4), shuffle=True)
            f.create_dataset('single', data=a, chunks=a.shape, compression='gzip')
            f.create_dataset('rank 6', data=a.reshape(7, 3, 3, 1, 2, 5), chunks=(2, 2, 2, 1, 2, 2))
            f.create_dataset('many chunks', data=numpy.arange(3000.), chunks=(1,), compression='gzip')
            for name, most in [('first', (None, 9, 10)), ('last', (7, 9, None)), ('all', (None,) * 3), ('roomy', (20, 20, 20))]:
                f.create_dataset(name, data=a, chunks=(2, 4, 3), maxshape=most)
                f.create_dataset(name + ' sparse', a.shape, 'f4', chunks=(2, 4, 3), maxshape=most, fillvalue=-9, compression='gzip')[5, 3:6] = 1
            f.create_dataset('sparse', a.shape, 'f4', chunks=(2, 4, 3), fillvalue=-9)[5] = 1
            f.create_dataset('never written', (4, 5), '>f8', fillvalue=2.5)
            f.create_dataset('no chunks written', (4, 5), 'i2', chunks=(2, 2), fillvalue=3)
            compact = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            compact.set_layout(h5py.h5d.COMPACT)
            f.create_dataset('compact', data=a[0], dcpl=compact)
        expect('f')
        """
            .formatted(version));

    // jHDF gives wrong chunks for these, so they must be refused.
    String[] refused = {"first sparse", "last", "last sparse", "roomy", "roomy sparse"};
    assertReadsAsH5py("f", 29, version.equals("latest") ? refused : new String[0]);
  }

  @Test
  void chunksThatWereNotFilteredAreNotUnfiltered() throws IOException {
    Reference.assumeHdf5Plugin();
    python(
        """
        library = ctypes.CDLL(next(line.split()[-1] for line in open('/proc/self/maps') if 'libhdf5_serial.' in line))
        def rate(r): return dict(compression=32013, compression_opts=(1, 0) + struct.unpack('II', struct.pack('d', r)))
        with h5py.File('f', 'w', libver='latest') as f:
            for name, filters in [('8', rate(8)), ('64', rate(64)), ('gzip', dict(compression='gzip')), ('shuffle', dict(shuffle=True))]:
                masked = f.create_dataset('masked ' + name, data=a, chunks=(4, 4, 4), **filters)
                masked.id.write_direct_chunk((0, 0, 4), a[:4, :4, 4:8].tobytes(), filter_mask=1)
                edges = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
                edges.set_chunk((4, 4, 4))
                assert library.H5Pset_chunk_opts(ctypes.c_int64(edges.id), 2) == 0
                f.create_dataset('edges ' + name, data=a, chunks=(4, 4, 4), dcpl=edges, **filters)
            f.create_dataset('skipped', data=a[0], chunks=(1, 1), **rate(8))
            f.create_dataset('rank 5', data=a.reshape(7, 3, 3, 2, 5), chunks=(2,) * 5, **rate(8))
        expect('f')
        """);

    assertReadsAsH5py("f", 10);
  }

  @Test
  void damagedChunksAreNamed() {
    python(
        """
        with h5py.File('f', 'w') as f:
            f.create_dataset('summed', data=a, chunks=(4, 4, 4), fletcher32=True).id.write_direct_chunk((4, 0, 0), bytes(512) + b'1234')
            f.create_dataset('bomb', (4,), 'f8', compression='gzip').id.write_direct_chunk((0,), zlib.compress(bytes(500_000)))
            f.create_dataset('scaled', data=a, scaleoffset=2)
        """);

    assertThatIOException()
        .isThrownBy(() -> file("f").array("summed").read())
        .withMessageContainingAll("summed in", "[4, 0, 0]", "checksum");
    assertThatIOException()
        .isThrownBy(() -> file("f").array("bomb").read())
        .withMessageContaining("far more than its values take");
    assertThatIOException()
        .isThrownBy(() -> file("f").array("scaled").read())
        .withMessageContaining("scaleoffset");
  }

  @Test
  void aNetCdfVariableNeedsNoNameAndKeepsItsFillValue() throws IOException {
    Reference.python(
        "netCDF4, numpy",
        """
        with netCDF4.Dataset(sys.argv[1], 'w') as f:
            for name, size in [('time', None), ('lat', 9), ('lon', 10), ('ends', 2)]: f.createDimension(name, size)
            f.createVariable('lat', 'f8', ('lat',))[:] = range(9)
            f['lat'].bounds = 'lat_bnds'
            f.createVariable('lat_bnds', 'f8', ('lat', 'ends'))[:] = 0
            t = f.createVariable('t', 'f4', ('time', 'lat', 'lon'), zlib=True, fill_value=-999.9)
            t[:3] = numpy.ma.masked_where(numpy.arange(270) % 7 == 0, numpy.full(270, 280.5)).reshape(3, 9, 10)
        """,
        directory.resolve("nc"));

    CompressedArray t = file("nc").load(builder -> builder.rate(8));

    assertThat(t.shape()).isEqualTo(Shape.of(3, 9, 10));
    assertThat(t.toArray())
        .containsExactly(
            IntStream.range(0, 270).mapToDouble(i -> i % 7 == 0 ? -999.9f : 280.5).toArray(),
            within(1e-3));
    assertThat(file("nc").array("lat").read().getFlat(8)).isEqualTo(8);
  }
}
