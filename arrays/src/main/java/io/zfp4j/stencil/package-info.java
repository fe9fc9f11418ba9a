/** Runs stencil solvers on compressed state. Start at {@link io.zfp4j.stencil.Stencil}. */
package io.zfp4j.stencil;
