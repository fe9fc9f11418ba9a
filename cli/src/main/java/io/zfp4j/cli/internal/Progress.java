package io.zfp4j.cli.internal;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar that appears only on a terminal, and only once the work has proved to be long. */
public final class Progress implements AutoCloseable {
  private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
  private static final int WIDTH = 76;

  private final Terminal terminal;
  private final String task;
  private final long total;
  private final long start = System.nanoTime();
  private long done;
  private @Nullable ProgressBar bar;

  public Progress(Terminal terminal, String task, long total) {
    this.terminal = terminal;
    this.task = task;
    this.total = total;
  }

  public synchronized void advance(long amount) {
    done += amount;
    if (bar == null && terminal.interactive() && System.nanoTime() - start > PATIENCE_NANOS) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(100)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(100)
              .startsFrom(percent(), Duration.ofNanos(System.nanoTime() - start))
              .setConsumer(
                  new DelegatingProgressBarConsumer(
                      line -> terminal.err().print("\r" + line), WIDTH))
              .build();
    }
    if (bar != null) {
      bar.stepTo(percent());
    }
  }

  private long percent() {
    return Math.min(100, (long) (100.0 * (double) done / (double) Math.max(1, total)));
  }

  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
      terminal.err().print("\r" + " ".repeat(WIDTH) + "\r");
    }
  }
}
