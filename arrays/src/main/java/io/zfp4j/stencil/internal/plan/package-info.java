/**
 * How a pass will be run. All here is a pure function of a scheme and a shape, and touches no
 * array. No result depends on it, so it is chosen for speed.
 *
 * <p>Decoding and encoding a value costs several times what a stencil does with it, so a pass takes
 * several steps between loading a value and storing it.
 *
 * <ul>
 *   <li>The {@code Domain} is cut into tiles where blocks meet ({@code TilePlan}, {@code Axis}). A
 *       tile is computed from the old values in a margin around it. With 8 steps and a reach of 1
 *       the margin is 8 cells wide. So tiles are independent, but margins are computed twice.
 *   <li>Within a tile, a small window moves along the first two axes. Loading, each stage of each
 *       step, and storing follow it, each a few cells behind the one before ({@code Schedule}). So
 *       most rows are still in the processor's cache when they are read again.
 * </ul>
 *
 * <p>Here every domain has three axes: a 2D one lacks the middle axis, and a 1D one has only the
 * last.
 */
package io.zfp4j.stencil.internal.plan;
