/**
 * The one door to an array's blocks, for all that is built on arrays: solvers, sweeps, Zarr and
 * Spark. Start at {@code BlockAccess}.
 *
 * <p>A caller says which arrays it reads and writes, and then moves boxes or whole blocks. The door
 * sees to the rest: that other threads wait, that pending writes are seen and cached values do not
 * go stale, that write-backs enter the ledger and the statistics, and that a copy gets the right
 * rate. {@code BoxAccess} is the part that plain Java arrays can offer too.
 *
 * <p>This package uses nothing else of {@code io.zfp4j.array.internal}, which implements it.
 */
package io.zfp4j.array.internal.spi;
