/**
 * Runs a pass on arrays in this process, as a plan says. Start at {@code Engine}.
 *
 * <ul>
 *   <li>Each thread has a {@code Wavefront}, which moves the window through one tile after another.
 *       {@code Transfer} loads the window into {@code RowBuffers} and stores it again. In between,
 *       a {@code RowCursor} shows each row to a {@code ProgramRunner} or a {@code KernelRow}, and
 *       {@code TilePoints} adds the sources.
 *   <li>Tiles are written in place, although their neighbours still need the old values. So {@code
 *       Borders} first copies those blocks, in compressed form.
 *   <li>{@code Tapes} gives a pass the snapshots that it plays and records. Each is an operation of
 *       the schedule, like a stage.
 *   <li>Each thread sums reductions and errors in a {@code Tally}. The sums are exact, so their
 *       order does not matter. The {@code History} keeps the results.
 * </ul>
 *
 * <p>Threads do not share a tile. That would save a workspace for each, but they would meet after
 * every operation, and two of them then take 1.1 to 1.5 times as long.
 *
 * <p>All memory is allocated when the engine is made. It keeps no array: each pass gets its {@code
 * Bindings}, so one engine serves any arrays that are laid out alike.
 */
package io.zfp4j.stencil.internal.run;
