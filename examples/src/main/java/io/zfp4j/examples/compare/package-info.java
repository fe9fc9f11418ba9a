/** The examples beside their plain twins, for the demo and the benchmark. Nothing here is API. */
@NullMarked
package io.zfp4j.examples.compare;

import org.jspecify.annotations.NullMarked;
