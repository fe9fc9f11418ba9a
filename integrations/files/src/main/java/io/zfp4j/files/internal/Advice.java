package io.zfp4j.files.internal;

/**
 * What a message tells the user to do, in the command's flags and in the methods of {@code
 * DataFile}.
 */
public enum Advice {
  DESCRIBE_RAW("give --type and --shape", "call raw(type, shape)"),
  OMIT_RAW(
      "leave out --type, --shape, --byte-order and --header-bytes",
      "leave out raw, byteOrder and headerBytes"),
  SKIP_HEADER("compress can skip a header with --header-bytes", "skip a header with headerBytes"),
  HEADER_BYTES("--header-bytes", "headerBytes"),
  ARRAY("--array NAME", "array(name)"),
  BIG_ENDIAN("compress --byte-order big", "byteOrder(ByteOrder.BIG_ENDIAN)"),
  LITTLE_ENDIAN("compress --byte-order little", "byteOrder(ByteOrder.LITTLE_ENDIAN)"),
  MISSING("use compress --missing %s", "load it with the builder's missingValue(%s)"),
  STRICT(
      "use compress --strict to keep it, or --missing if that is a fill value",
      "set strictTolerance to keep it, or missingValue if that is a fill value");

  /** Who is reading. */
  public enum Audience {
    COMMAND,
    PROGRAM
  }

  private final String flags;
  private final String methods;

  Advice(String flags, String methods) {
    this.flags = flags;
    this.methods = methods;
  }

  String to(Audience audience) {
    return audience == Audience.COMMAND ? flags : methods;
  }
}
