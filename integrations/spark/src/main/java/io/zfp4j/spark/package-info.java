/**
 * Compressed arrays and stencil solvers on Apache Spark. Start at {@link
 * io.zfp4j.spark.DistributedArray}.
 *
 * <p>A {@code Generation} is one cached RDD with a partition for each tile, and plain bytes in it.
 * Every change makes a new one. A {@code PassJob} shuffles border blocks to the tiles that need
 * them, and runs the local engine on each. A {@code HadoopStore} lets the Zarr module reach
 * Hadoop's file systems, and a {@code Manifest} tells whether a checkpoint there is whole.
 */
@NullMarked
package io.zfp4j.spark;

import org.jspecify.annotations.NullMarked;
