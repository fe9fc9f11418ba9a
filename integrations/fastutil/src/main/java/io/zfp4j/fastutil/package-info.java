/** A compressed 1D array as a fastutil list. */
package io.zfp4j.fastutil;
