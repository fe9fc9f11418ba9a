/** Commons Math vectors and matrices over compressed arrays. */
package io.zfp4j.commonsmath;
