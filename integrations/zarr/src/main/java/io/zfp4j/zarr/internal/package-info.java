/**
 * Zarr itself, for any codec. A {@code Store} is a folder, wherever it lies. An {@code
 * ArrayDocument} is an array's metadata, and a {@code ChunkReader} takes a chunk out of its shard
 * and undoes the general-purpose compressors. What is left is a zfp stream, for {@code ZarrArray},
 * or plain values, for the module that reads files.
 *
 * <p>{@code Meaning} says what a variable's attributes make of its values. Zarr took those
 * conventions from netCDF, so the readers of netCDF and HDF5 use it too.
 */
@NullMarked
package io.zfp4j.zarr.internal;

import org.jspecify.annotations.NullMarked;
