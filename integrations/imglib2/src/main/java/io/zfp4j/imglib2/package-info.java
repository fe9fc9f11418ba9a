/** A compressed array as a writable ImgLib2 image. */
package io.zfp4j.imglib2;
