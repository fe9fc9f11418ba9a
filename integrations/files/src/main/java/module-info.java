import org.jspecify.annotations.NullMarked;

/** Loads arrays from NumPy, netCDF, HDF5, Zarr, Fortran, gzip and raw files. */
@NullMarked
module io.zfp4j.files {
  requires transitive io.zfp4j.array;
  requires io.zfp4j.hdf5;
  requires io.zfp4j.zarr;
  requires static transitive org.jspecify;

  exports io.zfp4j.files;
  exports io.zfp4j.files.internal to
      io.zfp4j.cli;
}
