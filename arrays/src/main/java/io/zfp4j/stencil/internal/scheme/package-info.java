/**
 * What one step does, as plain data: the variables with their edges, the stages, and the sources
 * and receivers. It knows nothing of shapes, arrays or threads, and is serializable, so that it can
 * be sent to a cluster.
 *
 * <p>The engine's packages use each other in one direction only: {@code remote}, then {@code run},
 * then {@code plan} and {@code equations}, then this one. None of them uses the public package
 * above them.
 */
package io.zfp4j.stencil.internal.scheme;
