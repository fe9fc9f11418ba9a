/**
 * The batch kernel in plain Java. {@code rows[i][lane]} is value i of the block in that lane, so
 * 256 blocks of 4 x 4 are 16 rows of 256 longs. Each step but the embedded coding is then a loop
 * along rows, which the JIT vectorizes if it has the shape that {@code RowPass64} describes. The
 * classes whose names end in 32 and 64 are generated from {@code src/main/templates}.
 *
 * <p>Embedded coding is half of the time or more. Each plane's start depends on the last one's
 * length, so it runs a block at a time. As vectorized loops across lanes it would take six for each
 * plane, since the JIT vectorizes only short ones, and that does not pay. One scalar loop across
 * lanes pays only if blocks have many planes, as smooth 3D data has: see {@code Lockstep}.
 */
package io.zfp4j.internal.kernel.rows;
