/**
 * The batch kernel with explicit 256- or 512-bit vectors. It needs an incubating module, so it is
 * compiled apart and loaded by name. A <em>group</em> of 8 or 16 blocks goes through all steps
 * together. A <em>row</em> is a stretch of an array with one number for each block, which is one
 * vector load.
 *
 * <p>The JIT keeps a vector in a register only while all methods that touch it are inlined. So
 * methods here are small, and pass rows of a state array to each other, never vectors.
 */
package io.zfp4j.internal.kernel.vector;
