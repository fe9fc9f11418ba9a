package io.zfp4j.files.internal;

import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.HugeFractalHeapObjectUnfilteredRecord;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A fractal heap, where HDF5 keeps the attributes or the links of an object that has more than
 * eight. jHDF 0.13 cannot read one with long entries.
 *
 * <p>The heap's bytes lie in a table of blocks. Its first two rows have blocks of the starting
 * size, and each later row doubles that. A block above a certain size is itself such a table.
 */
final class Hdf5Heap {
  private static final int MANAGED = 0;
  private static final int HUGE = 1;

  private final Hdf5File file;
  private final long hugeIndex;
  private final int columns;
  private final long startingSize;
  private final long largestDirect;
  private final int offsetBytes;
  private final long root;
  private final boolean rootIsTable;

  Hdf5Heap(Hdf5File file, long address) throws IOException {
    this.file = file;
    int lengths = file.storage.getSizeOfLengths();
    ByteBuffer header = file.readUpTo(address, 256);
    if (!AttributeValues.text(header.slice(0, 4)).equals("FRHP") || header.getShort(7) != 0) {
      throw new IOException("its heap is damaged, or compressed");
    }
    hugeIndex = file.address(header.position(14 + lengths));
    // Statistics follow.
    header.position(header.position() + 9 * lengths + file.storage.getSizeOfOffsets());
    columns = header.getChar();
    startingSize = file.length(header);
    largestDirect = file.length(header);
    offsetBytes = (header.getChar() + 7) / 8;
    root = file.address(header.position(header.position() + 2));
    rootIsTable = header.getChar() > 0;
    if (columns == 0
        || startingSize < 1
        || startingSize > largestDirect
        || largestDirect > 1 << 30) {
      throw new IOException("its heap is damaged");
    }
  }

  ByteBuffer get(ByteBuffer heapId) throws IOException {
    ByteBuffer id = heapId.duplicate();
    int first = id.get();
    int kind = first >> 4 & 3;
    if (kind == MANAGED) {
      long offset = Hdf5File.unsigned(id, offsetBytes);
      long length = Hdf5File.unsigned(id, Math.min(id.remaining(), Long.BYTES));
      return file.read(rootIsTable ? find(root, offset, Long.SIZE) : root + offset, length);
    }
    if (kind != HUGE) {
      return Hdf5File.take(id, (first & 15) + 1);
    }
    if (id.remaining() >= file.storage.getSizeOfOffsets() + file.storage.getSizeOfLengths()) {
      return file.read(file.address(id), file.length(id));
    }
    long key = Hdf5File.unsigned(id, Math.min(id.remaining(), Long.BYTES));
    for (var huge :
        new BTreeV2<HugeFractalHeapObjectUnfilteredRecord>(file.storage, hugeIndex).getRecords()) {
      if (huge.getId() == key) {
        return file.read(huge.getAddress(), huge.getLength());
      }
    }
    throw new IOException("its heap is damaged");
  }

  /** Returns the address of the byte at an offset within a table's blocks. */
  private long find(long table, long offset, int depthLeft) throws IOException {
    if (offset < 0 || offset > 1L << 44 || depthLeft == 0) {
      throw new IOException("its heap is damaged");
    }
    long rest = offset;
    long size = startingSize;
    int row = 0;
    for (; rest >= size * columns; row++) {
      rest -= size * columns;
      size *= row == 0 ? 1 : 2;
    }
    int addresses = file.storage.getSizeOfOffsets();
    long entry =
        table + 5 + addresses + offsetBytes + ((long) row * columns + rest / size) * addresses;
    long block = file.address(file.read(entry, addresses));
    return size <= largestDirect ? block + rest % size : find(block, rest % size, depthLeft - 1);
  }
}
