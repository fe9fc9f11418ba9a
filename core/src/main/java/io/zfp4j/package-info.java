/** The zfp codec. Start at {@link io.zfp4j.Zfp}; {@link io.zfp4j.ZfpCodec} has every option. */
package io.zfp4j;
