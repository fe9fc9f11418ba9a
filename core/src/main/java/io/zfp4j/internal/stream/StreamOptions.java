package io.zfp4j.internal.stream;

/** How a stream is framed, and what its trailer records besides patches. */
public record StreamOptions(
    boolean header,
    int paddingBits,
    boolean checksum,
    boolean index,
    boolean dropUnitAxes,
    boolean recordNarrowType) {}
