/**
 * The steps of zfp for one <em>block</em> of 4, 16, 64 or 256 values, numbered as in the paper.
 *
 * <p>The values become integers with one exponent (2, {@code BlockFloatingPoint}). These become
 * <em>coefficients</em>, mostly small (3, {@code Transform}), which are put in a fixed order (4)
 * and in base -2 (5). <em>Plane</em> 0 is the top bit of every coefficient, plane 1 the next, and
 * so on (6). Planes are written in turn (7, {@code EmbeddedCoder}) until the block's
 * <em>budget</em> of bits is spent (8, {@code BlockFrame}). {@code BlockKernel} runs all the steps.
 * Step 7 has coders that use tables, and others for where {@code Masks} are quicker.
 *
 * <p>Numbers are <em>top-aligned</em>: a float or an int sits in the high half of a long. Examples
 * show bits in the stream's order, lowest first. {@code rows} and {@code vector} build on this
 * package to code many blocks at once; it uses neither, and they do not use each other.
 */
package io.zfp4j.internal.kernel;
