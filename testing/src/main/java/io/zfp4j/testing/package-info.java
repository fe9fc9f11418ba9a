/** What the tests of several modules share. */
@NullMarked
package io.zfp4j.testing;

import org.jspecify.annotations.NullMarked;
