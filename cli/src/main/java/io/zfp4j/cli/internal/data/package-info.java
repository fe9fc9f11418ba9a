/** Uncompressed files: raw and NumPy. */
@NullMarked
package io.zfp4j.cli.internal.data;

import org.jspecify.annotations.NullMarked;
