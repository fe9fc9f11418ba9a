/** The heat-diffusion demo. */
@NullMarked
package io.zfp4j.cli.internal.demo;

import org.jspecify.annotations.NullMarked;
