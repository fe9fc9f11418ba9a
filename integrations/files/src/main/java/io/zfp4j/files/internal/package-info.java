/**
 * One way in for uncompressed fields. {@code FileKind} tells a format by its first bytes, {@code
 * Formats} unwraps it down to a {@code Layout} and an {@code Input} at the first value, and {@code
 * FieldInput} turns that into row-major values of a type that the codec takes. Nothing holds more
 * than a few megabytes, or one chunk, in memory.
 *
 * <p>The readers of netCDF-3, HDF5 and Zarr each fill a {@code Catalog} with {@code
 * StoredVariable}s. All that follows from dimensions and attributes is then the same for the three,
 * and for the command and {@code DataFile}, which differ only in the words of their {@code Advice}.
 */
@NullMarked
package io.zfp4j.files.internal;

import org.jspecify.annotations.NullMarked;
