/**
 * What lies between an array's indices and its blocks. Calls go one way, down this list:
 *
 * <ol>
 *   <li>{@code BulkCalls}, {@code Sweep}, {@code Reductions}, {@code Recoding} and {@code
 *       ArrayFiles} are the bulk calls.
 *   <li>A {@code View} is what an array or a view shows of its state.
 *   <li>{@code ArrayState} has the lock and the life cycle, and alone keeps cache and storage
 *       coherent.
 *   <li>The cache holds lines.
 *   <li>{@code BlockIo} turns lines and boxes into blocks and back, through the block codec.
 *   <li>{@code Storage} holds the bits.
 * </ol>
 */
package io.zfp4j.array.internal;
