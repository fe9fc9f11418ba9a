/**
 * The batch kernel in plain Java. {@code rows[i][lane]} is value i of the block in that lane, so
 * 256 blocks of 4 x 4 are 16 rows of 256 longs. Each step but the embedded coding is then a loop
 * along rows, which the JIT vectorizes if it has the shape that {@code RowPass} describes.
 *
 * <p>Embedded coding is 60 to 70% of the time in 1D and 2D, and 35 to 55% in 3D. Each plane's start
 * depends on the last one's length, so it runs a block at a time. Running it across lanes takes six
 * loops for each plane, as the JIT vectorizes only short ones, and even JDK 25 is then no faster in
 * 1D. At fixed rates the vectorized loops are too small a share for floats to need 32-bit lanes.
 */
package io.zfp4j.internal.kernel.rows;
