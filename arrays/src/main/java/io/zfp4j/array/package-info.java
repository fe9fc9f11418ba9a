/** Compressed arrays. Start at {@link io.zfp4j.array.CompressedArray}. */
package io.zfp4j.array;
