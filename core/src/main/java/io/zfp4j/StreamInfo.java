package io.zfp4j;

import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.stream.Provenance;
import io.zfp4j.internal.stream.StreamReader;
import java.util.Optional;
import java.util.OptionalDouble;

/** What a stream holds, according to its header and its trailer, if it has one. Immutable. */
public final class StreamInfo {
  private final Header header;
  private final ScalarType type;
  private final Shape shape;
  private final Mode mode;
  private final boolean checksum;
  private final boolean index;
  private final Refinements refinements;
  private final Provenance provenance;

  StreamInfo(StreamReader reader) {
    header = new Header(reader.header());
    type = reader.originalType();
    shape = reader.originalShape();
    mode = reader.mode();
    checksum = reader.trailer().checksum().isPresent();
    index = reader.trailer().index() != null;
    refinements = reader.trailer().refinements();
    provenance = reader.trailer().provenance();
  }

  /** Returns the stream as any zfp decoder sees it. */
  public Header header() {
    return header;
  }

  /** Returns the type that decoding gives: the stored one, or a narrower one that was recorded. */
  public ScalarType type() {
    return type;
  }

  /** Returns the shape that decoding gives: the stored one, with any dropped axes put back. */
  public Shape shape() {
    return shape;
  }

  /** Returns the type that the values had in their file, if it is one that Java lacks. */
  public Optional<SourceType> sourceType() {
    return Optional.ofNullable(provenance.type());
  }

  /** Returns the extents that the values had in their file, which may be more than four. */
  public long[] sourceExtents() {
    return provenance.extents().isEmpty()
        ? shape.extents()
        : provenance.extents().stream().mapToLong(Long::longValue).toArray();
  }

  /** Returns the mode. */
  public Mode mode() {
    return mode;
  }

  /** Returns whether the stream carries a checksum, which full decoding verifies. */
  public boolean hasChecksum() {
    return checksum;
  }

  /** Returns whether the stream carries an index, with which any mode decodes in parallel. */
  public boolean hasIndex() {
    return index;
  }

  /**
   * Returns the declared missing value, if there is one. It is NaN if only NaN and the infinities
   * are.
   */
  public OptionalDouble missingValue() {
    return refinements.missingValue();
  }

  /** Returns all declared missing values but NaN. The first is {@link #missingValue}. */
  public double[] missingValues() {
    return refinements.mask().fills();
  }

  /** Returns the value below which all are missing; minus infinity if none was declared. */
  public double validMin() {
    return refinements.mask().least();
  }

  /** Returns the value above which all are missing; infinity if none was declared. */
  public double validMax() {
    return refinements.mask().greatest();
  }

  /**
   * Returns what a decoded value must be multiplied by, before {@link #addOffset} is added, to give
   * the quantity that it stands for. It is 1 unless the values were packed.
   */
  public double scaleFactor() {
    return provenance.scale();
  }

  /** Returns the offset that goes with {@link #scaleFactor}; 0 unless the values were packed. */
  public double addOffset() {
    return provenance.offset();
  }

  /** Returns whether the tolerance holds for every value. */
  public boolean hasStrictTolerance() {
    return refinements.strict();
  }

  @Override
  public String toString() {
    return shape + " " + type + ", " + mode();
  }
}
