/**
 * The entry point of the {@code zfp4j} command. Its flags are its interface; its classes are not.
 */
@NullMarked
package io.zfp4j.cli;

import org.jspecify.annotations.NullMarked;
