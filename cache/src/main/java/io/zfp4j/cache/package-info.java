/** The statistics of a compressed array's cache. */
package io.zfp4j.cache;
