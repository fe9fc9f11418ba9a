/** The commands that compress and decompress. */
@NullMarked
package io.zfp4j.cli.internal.codec;

import org.jspecify.annotations.NullMarked;
