/** JMH benchmarks, and the harness that runs them in turn with C zfp. */
@NullMarked
package io.zfp4j.bench;

import org.jspecify.annotations.NullMarked;
