package io.zfp4j.array.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ConcurrentModificationException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ArrayLockTest {
  @Test
  void aSecondThreadInTheMissPathIsToldItsOptions() {
    ArrayLock lock = new ArrayLock(false);
    lock.beginSingleTurn();

    Throwable seen =
        CompletableFuture.supplyAsync(() -> catchThrowable(lock::beginSingleTurn)).join();

    assertThat(seen)
        .isInstanceOf(ConcurrentModificationException.class)
        .hasMessageContainingAll("reader()", "partition(n)", "threadSafe");
  }
}
