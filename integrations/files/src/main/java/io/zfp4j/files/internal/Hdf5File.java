package io.zfp4j.files.internal;

import io.jhdf.GlobalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.Superblock;
import io.jhdf.SymbolTableEntry;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.nio.FileChannelFromSeekableByteChannel;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.storage.HdfBackingStorage;
import io.jhdf.storage.HdfFileChannel;
import io.zfp4j.internal.ChannelIo;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The objects of an HDF5 file. An object, such as a group or a dataset, is a header of
 * <em>messages</em>, each of which has a type.
 *
 * <p>jHDF parses all messages of a header at once, and gives up on the whole object, or on the
 * whole file, if it does not know one. So the headers are walked here, and jHDF is used for the
 * parts that they point to. Damage is any unchecked exception, as it is in jHDF.
 */
final class Hdf5File {
  static final long UNDEFINED = -1;

  // The types of message.
  static final int DATASPACE = 1;
  static final int LINK_INFO = 2;
  static final int DATATYPE = 3;
  static final int OLD_FILL = 4;
  static final int FILL = 5;
  static final int LINK = 6;
  static final int EXTERNAL = 7;
  static final int LAYOUT = 8;
  static final int FILTERS = 11;
  static final int ATTRIBUTE = 12;
  static final int CONTINUATION = 16;
  static final int SYMBOL_TABLE = 17;
  static final int ATTRIBUTE_INFO = 21;

  /** The flag of a message that only says where the real one is. */
  static final int SHARED = 2;

  private static final int LONGEST_READ = 1 << 24;

  /** One entry of an object's header. */
  record Message(int type, int flags, ByteBuffer bytes) {}

  final FileChannel channel;
  final HdfBackingStorage storage;

  /** Where the file's addresses count from: after any block of the user's own. */
  final long base;

  private final Map<Long, GlobalHeap> heaps = new HashMap<>();

  Hdf5File(FileChannel channel) throws IOException {
    this.channel = channel;
    base = FileKind.hdf5Start(channel);
    FileChannel strict = new FileChannelFromSeekableByteChannel(new StrictChannel(channel));
    storage = new HdfFileChannel(strict, Superblock.readSuperblock(strict, base));
    if (storage.getUserBlockSize() != base) {
      throw new IOException(
          "it starts at byte " + base + ", but says " + storage.getUserBlockSize());
    }
  }

  /**
   * jHDF reports damage with any unchecked exception, and allocates any length that a file claims.
   */
  static String reason(Throwable e) {
    Throwable root = e;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return root instanceof Error
        ? "it is damaged, or needs a larger heap"
        : root instanceof IndexOutOfBoundsException
            ? "it is damaged"
            : Objects.requireNonNullElse(root.getMessage(), "it is damaged");
  }

  static IOException unreadable(String name, Throwable e) {
    return new IOException(name + " cannot be read: " + reason(e), e);
  }

  long root() {
    return storage.getSuperblock() instanceof Superblock.SuperblockV0V1 old
        ? new SymbolTableEntry(storage, old.getRootGroupSymbolTableAddress() - base)
            .getObjectHeaderAddress()
        : ((Superblock.SuperblockV2V3) storage.getSuperblock()).getRootGroupObjectHeaderAddress();
  }

  ByteBuffer read(long address, long length) throws IOException {
    if (address < 0
        || length < 0
        || length > Math.min(LONGEST_READ, channel.size() - base - address)) {
      throw new EOFException("it is truncated or damaged: it refers to bytes beyond its end");
    }
    return ChannelIo.bytesAt(channel, base + address, (int) length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Reads a structure whose length is not yet known. */
  ByteBuffer readUpTo(long address, int most) throws IOException {
    return read(address, Math.min(most, channel.size() - base - address));
  }

  static long unsigned(ByteBuffer in, int bytes) {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= (in.get() & 0xFFL) << (Byte.SIZE * i);
    }
    return value;
  }

  static ByteBuffer take(ByteBuffer in, int bytes) {
    ByteBuffer part = in.slice(in.position(), bytes).order(ByteOrder.LITTLE_ENDIAN);
    in.position(in.position() + bytes);
    return part;
  }

  /** An address whose bits are all set is {@link #UNDEFINED}. */
  long address(ByteBuffer in) {
    return allOnesAsUndefined(in, storage.getSizeOfOffsets());
  }

  long length(ByteBuffer in) {
    return allOnesAsUndefined(in, storage.getSizeOfLengths());
  }

  private static long allOnesAsUndefined(ByteBuffer in, int bytes) {
    long value = unsigned(in, bytes);
    return bytes < Long.BYTES && value == (1L << (Byte.SIZE * bytes)) - 1 ? UNDEFINED : value;
  }

  /** Returns the messages of the object at an address. */
  List<Message> header(long address) throws IOException {
    ByteBuffer start = readUpTo(address, 40);
    boolean old = start.get(0) == 1;
    int flags = old ? 0 : start.get(5);
    Deque<ByteBuffer> blocks = new ArrayDeque<>();
    if (old) {
      blocks.add(read(address + 16, start.getInt(8)));
    } else {
      // Times and limits may come before the length.
      start.position(6 + ((flags & 32) == 0 ? 0 : 16) + ((flags & 16) == 0 ? 0 : 4));
      long length = unsigned(start, 1 << (flags & 3));
      blocks.add(
          checked("OHDR", read(address, start.position() + length + 4)).position(start.position()));
    }
    List<Message> messages = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    int headBytes = old ? 8 : (flags & 4) == 0 ? 4 : 6;
    long total = 0;
    for (ByteBuffer block = blocks.poll(); block != null; block = blocks.poll()) {
      while (block.remaining() >= headBytes) {
        ByteBuffer head = take(block, headBytes);
        int type = (int) unsigned(head, old ? 2 : 1);
        ByteBuffer bytes = take(block, head.getChar());
        if (type != CONTINUATION) {
          messages.add(new Message(type, head.get(), bytes));
          continue;
        }
        long next = address(bytes);
        long length = length(bytes);
        total += length;
        if (!seen.add(next) || total > channel.size()) {
          throw new IOException("it is damaged: a header leads back into itself");
        }
        blocks.add(old ? read(next, length) : checked("OCHK", read(next, length)).position(4));
      }
    }
    return messages;
  }

  /** Checks a block's signature and its checksum, and leaves the latter off. */
  private static ByteBuffer checked(String signature, ByteBuffer block) throws IOException {
    int end = block.limit() - Integer.BYTES;
    if (!AttributeValues.text(block.slice(0, 4)).equals(signature)
        || ChecksumUtils.checksum(block.slice(0, end)) != block.getInt(end)) {
      throw new IOException("it is damaged: a header has the wrong checksum");
    }
    return block.limit(end);
  }

  /** Returns the contents of a header's message of some type, or null if it has none. */
  @Nullable ByteBuffer find(List<Message> header, int type) throws IOException {
    for (Message message : header) {
      if (message.type == type) {
        ByteBuffer bytes = message.bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        return (message.flags & SHARED) == 0 ? bytes : shared(bytes, type);
      }
    }
    return null;
  }

  /** Follows a pointer to a message of another object, such as a committed type. */
  ByteBuffer shared(ByteBuffer pointer, int type) throws IOException {
    int version = pointer.get();
    if (pointer.get() == 1 && version == 3) {
      throw new IOException("it uses a table of shared messages; " + Hdf5Chunks.REMEDY);
    }
    pointer.position(version == 1 ? 8 + storage.getSizeOfLengths() : 2);
    return header(address(pointer)).stream()
        .filter(message -> message.type == type && (message.flags & SHARED) == 0)
        .findFirst()
        .orElseThrow(() -> new IOException("it is damaged: a shared message is missing"))
        .bytes;
  }

  /**
   * Returns the address of each member of a group, or {@link #UNDEFINED} for a link that names a
   * path.
   */
  Map<String, Long> members(List<Message> group) throws IOException {
    Map<String, Long> members = new TreeMap<>();
    ByteBuffer table = find(group, SYMBOL_TABLE);
    if (table != null) {
      List<Long> nodes = BTreeV1.createGroupBTree(storage, address(table)).getChildAddresses();
      ByteBuffer names = new LocalHeap(storage, address(table)).getDataBuffer();
      for (long node : nodes) {
        for (SymbolTableEntry entry :
            new GroupSymbolTableNode(storage, node).getSymbolTableEntries()) {
          int end = entry.getLinkNameOffset();
          while (names.get(end) != 0) {
            end++;
          }
          members.put(
              AttributeValues.text(
                  names.slice(entry.getLinkNameOffset(), end - entry.getLinkNameOffset())),
              entry.getCacheType() == 2 ? UNDEFINED : entry.getObjectHeaderAddress());
        }
      }
    }
    List<ByteBuffer> links =
        new ArrayList<>(
            group.stream().filter(message -> message.type == LINK).map(Message::bytes).toList());
    ByteBuffer info = find(group, LINK_INFO);
    long heap = info == null ? UNDEFINED : address(info.position(2 + 8 * (info.get(1) & 1)));
    if (info != null && heap != UNDEFINED) {
      Hdf5Heap dense = new Hdf5Heap(this, heap);
      for (var link :
          new BTreeV2<LinkNameForIndexedGroupRecord>(storage, address(info)).getRecords()) {
        links.add(dense.get(link.getId()));
      }
    }
    for (ByteBuffer bytes : links) {
      LinkMessage link = LinkMessage.fromBuffer(bytes, storage.getSuperblock());
      members.put(
          link.getLinkName(),
          link.getLinkType() == LinkMessage.LinkType.HARD ? link.getHardLinkAddress() : UNDEFINED);
    }
    return members;
  }

  /** Reads a value of varying length: its count, and where its items are. */
  ByteBuffer variableLength(ByteBuffer value, int itemBytes) {
    int count = value.getInt();
    long heap = address(value);
    int index = value.getInt();
    return count == 0
        ? ByteBuffer.allocate(0)
        : take(
            heaps
                .computeIfAbsent(heap, at -> new GlobalHeap(storage, at))
                .getObjectData(index)
                .duplicate()
                .rewind(),
            Math.multiplyExact(count, itemBytes));
  }
}
