/**
 * A pass for arrays whose tiles other processes hold. A cluster module implements {@code
 * RemoteTiles}; it moves the bytes, and knows nothing of stencils.
 *
 * <p>{@code RemoteRunner} sends each pass to the tiles as a {@code TileJob}. The job names the
 * blocks that each tile needs from its neighbours. Where the tile is, it runs the ordinary engine
 * on that tile and those borders, in the whole array's indices, so the bits are those of a local
 * run. A {@code TileReport} brings back the sums, the receivers' values and any failure.
 */
package io.zfp4j.stencil.internal.remote;
