/** What the commands share: streams, errors, progress, tables and plots. */
@NullMarked
package io.zfp4j.cli.internal;

import org.jspecify.annotations.NullMarked;
