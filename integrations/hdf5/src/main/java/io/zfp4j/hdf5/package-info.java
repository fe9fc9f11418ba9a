/** HDF5 filter 32013 (zfp) for jHDF. */
package io.zfp4j.hdf5;
