/**
 * What a rate or a precision costs in accuracy, after Diffenderfer, Fox, Hittinger, Sanders and
 * Lindstrom, "Error Analysis of ZFP Compression for Floating-Point Data", SIAM J. Sci. Comput.,
 * 2019.
 */
package io.zfp4j.bounds;
