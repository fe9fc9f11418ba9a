/**
 * The batch kernel in plain Java. {@code rows[i][lane]} is value i of the block in that lane, so
 * 256 blocks of 4 x 4 are 16 rows of 256 longs. Each step but the embedded coding is then a loop
 * along rows, which the JIT vectorizes if it has the shape that {@code RowPass} describes.
 */
package io.zfp4j.internal.kernel.rows;
