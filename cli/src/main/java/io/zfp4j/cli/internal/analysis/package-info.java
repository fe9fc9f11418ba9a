/** The commands that measure and explain errors. */
@NullMarked
package io.zfp4j.cli.internal.analysis;

import org.jspecify.annotations.NullMarked;
