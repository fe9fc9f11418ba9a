package io.zfp4j.array.internal.held;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.zfp4j.Parallelism;
import io.zfp4j.internal.geometry.Blocks;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Decodes and encodes layers beside the user's thread. A layer is coded in pieces, which any thread
 * may take. The user's thread takes those that are left when it needs the layer, so a busy pool
 * only slows it down.
 */
final class LayerJobs {
  /** The coding of one layer. Each layer has one, which is used again. */
  static final class Job {
    final Layer layer;

    // Guarded by the LayerJobs.
    private boolean encodes;
    private int nextBlock;
    private int running;
    private @Nullable Throwable failure;

    Job(Layer layer) {
      this.layer = layer;
      nextBlock = layer.buffer.chosen.length;
    }
  }

  /** About 70 microseconds of work, which is several times what it costs to hand it over. */
  private static final int PIECE_VALUES = 1 << 14;

  private final Parallelism threads;
  private final int pieceBlocks;
  private final Runnable helper = this::help;

  @GuardedBy("this")
  private final Deque<Job> open = new ArrayDeque<>();

  @GuardedBy("this")
  private int helpers;

  LayerJobs(Parallelism threads, int rank) {
    this.threads = threads;
    pieceBlocks = Math.max(256, PIECE_VALUES / Blocks.size(rank));
  }

  /** Returns the threads that are worth using for layers of this many values. */
  static Parallelism threadsFor(Parallelism allowed, long layerValues) {
    return layerValues < PIECE_VALUES / 2 ? Parallelism.serial() : allowed;
  }

  /** Lets other threads begin, if there are any. */
  void start(Job job, boolean encodes) {
    int wanted;
    synchronized (this) {
      job.encodes = encodes;
      job.nextBlock = 0;
      open.add(job);
      wanted = threads.threads() - 1 - helpers;
      helpers += wanted;
    }
    try {
      for (; wanted > 0; wanted--) {
        threads.executor().execute(helper);
      }
    } catch (RejectedExecutionException e) {
      synchronized (this) {
        helpers -= wanted; // A full or closed pool only means that the user's thread does the work.
      }
    }
  }

  private void help() {
    for (Job job = nextJob(); job != null; job = nextJob()) {
      codePiece(job);
    }
  }

  private synchronized @Nullable Job nextJob() {
    helpers -= open.isEmpty() ? 1 : 0;
    return open.peek();
  }

  /** Returns false if the job had no piece left. */
  private boolean codePiece(Job job) {
    int from;
    int to;
    synchronized (this) {
      from = job.nextBlock;
      to = Math.min(job.layer.buffer.chosen.length, from + pieceBlocks);
      if (from == to) {
        return false;
      }
      skipTo(job, to);
      job.running++;
    }
    Throwable failure = null;
    try {
      job.layer.code(job.encodes, from, to);
    } catch (RuntimeException | Error e) {
      failure = e;
    }
    synchronized (this) {
      job.failure = job.failure != null ? job.failure : failure;
      job.running--;
      notifyAll();
    }
    return true;
  }

  @GuardedBy("this")
  private void skipTo(Job job, int block) {
    job.nextBlock = block;
    if (block == job.layer.buffer.chosen.length) {
      open.remove(job);
    }
  }

  /** Does what is left of a job, waits for the other threads' pieces, and throws what any threw. */
  void finish(Job job) {
    while (codePiece(job)) {}
    Throwable failure = await(job);
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure != null) {
      throw (RuntimeException) failure;
    }
  }

  /** Gives up decoding a layer that is not wanted after all. */
  synchronized void cancel(Job job) {
    skipTo(job, job.layer.buffer.chosen.length);
    await(job);
  }

  /** Waits even if interrupted: a piece is short, and its thread is using the layer's memory. */
  private synchronized @Nullable Throwable await(Job job) {
    boolean interrupted = false;
    while (job.running > 0) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    Throwable failure = job.failure;
    job.failure = null;
    return failure;
  }
}
