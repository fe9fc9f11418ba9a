/** Solvers on compressed arrays, each one file that runs by itself. Nothing here is API. */
@NullMarked
package io.zfp4j.examples;

import org.jspecify.annotations.NullMarked;
