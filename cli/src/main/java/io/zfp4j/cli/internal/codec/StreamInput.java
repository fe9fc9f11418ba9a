package io.zfp4j.cli.internal.codec;

import io.zfp4j.files.internal.FileKind;
import io.zfp4j.files.internal.Input;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Optional;

/** Checks on a file that should be one zfp stream, and nothing else. */
final class StreamInput {
  /** A stream is padded to at most a word. */
  private static final int PADDING_BYTES = Long.BYTES;

  private StreamInput() {}

  /** Refuses what is no stream with a header, before a pipe is read any further. */
  static void requireHeader(Input input) throws IOException {
    ByteBuffer head = input.head();
    // The codec has its own words for a stream that is cut short or of another version.
    int known = Math.min(head.limit(), 3);
    if (head.slice(0, known).equals(ByteBuffer.wrap(new byte[] {'z', 'f', 'p'}, 0, known))) {
      return;
    }
    FileKind kind = input.kind();
    String advice =
        switch (kind) {
          case UNKNOWN ->
              "if it is one without a header, give its type, extents and mode, as in: zfp4j -z IN"
                  + " -o OUT -f -3 NX NY NZ -r RATE";
          case GZIP -> "it is a gzip file; try: gunzip -c IN | zfp4j decompress - OUT";
          default ->
              kind.isReadable()
                  ? "it is " + kind.description() + ", which compress and info read"
                  : "it seems to be " + kind.withRemedy();
        };
    throw new IOException(input.name() + " is not a zfp stream with a header; " + advice);
  }

  /** Returns a warning if a file goes on after the stream that was just decoded. */
  static Optional<String> unreadBytes(Input input) throws IOException {
    FileChannel file = input.asFile();
    long unread = file.size() - file.position();
    if (unread < PADDING_BYTES) {
      return Optional.empty();
    }
    return Optional.of(
        input.name()
            + " has "
            + unread
            + " unread bytes after byte "
            + file.position()
            + "; "
            + (FileKind.of(input.head()) == FileKind.ZFP
                ? "they are another stream, which tail -c +" + (file.position() + 1) + " cuts out"
                : "if the type, extents or mode are not those that it was written with, the values"
                    + " are wrong"));
  }
}
