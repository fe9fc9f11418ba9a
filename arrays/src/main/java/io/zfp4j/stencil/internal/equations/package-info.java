/**
 * Turns the text of equations into stages. Start at {@code Recipe}.
 *
 * <ol>
 *   <li>The {@code Parser} reads {@code Tokens}, and makes a {@code Term} for each line. It expands
 *       functions and {@code Differences} on the way, so only arithmetic and reads are left.
 *   <li>{@code Lowering} gathers lines into stages. A stage ends only where a line needs the
 *       neighbours of a value that the stage writes, so most temporaries never leave a row.
 *   <li>The {@code ProgramBuilder} cuts a stage's terms into loops over rows, each as large as the
 *       JIT will vectorize. That list is a {@code Program}, which is plain data.
 *   <li>{@code RowLoops} generates the bytecode of each loop. It sees operators and the numbers of
 *       operands only: no name and no constant from the text reaches generated code. With the
 *       vector module, {@code VectorCode} adds explicit vectors, and loops are larger.
 * </ol>
 *
 * <p>Nothing is reordered or fused, so the bits are those of a Java loop with the same operations.
 */
package io.zfp4j.stencil.internal.equations;
