/**
 * The inside of {@code Snapshots} and {@code Reversal}. Start at {@code Tape}.
 *
 * <p>A {@code Snapshot} is cut into tiles of under half a megabyte raw, each of which is compressed
 * by itself. So threads can share the work, no call needs a raw copy of a whole snapshot, and a box
 * is read from the few tiles that it touches, also in the {@code SpillFolder}.
 *
 * <p>All of a tape's own state belongs to the thread that calls it. Other threads only run {@code
 * Errands}, each on one tile or one file, and the next call collects their results.
 */
package io.zfp4j.array.internal.tape;
