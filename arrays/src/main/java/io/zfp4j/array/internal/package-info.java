/**
 * What lies between an array's indices and its blocks. Calls go down this list:
 *
 * <ol>
 *   <li>{@code BulkCalls}, {@code Sweep}, {@code Reductions}, {@code Recoding} and {@code
 *       ArrayFiles} work on many values at once.
 *   <li>A {@code View} is the box of a state that one array object shows. It implements the door in
 *       the package {@code spi}, through which other packages reach all of this.
 *   <li>{@code ArrayState} has the life cycle, and alone keeps cache and storage coherent. {@code
 *       ArrayLock} argues its locking.
 *   <li>The cache holds cache lines.
 *   <li>{@code BlockIo} turns cache lines and boxes into blocks and back, through the block codec.
 *   <li>{@code Storage} holds the bits.
 * </ol>
 */
package io.zfp4j.array.internal;
