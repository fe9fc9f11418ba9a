package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray2D;
import io.zfp4j.array.Halo;
import io.zfp4j.internal.geometry.Boxes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Solvers on thread-safe arrays, beside other threads. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SolverThreadsTest {
  private static final Variable U = Variable.named("u");
  private static final Variable C = Variable.named("c");
  private static final Parallelism TWO = Parallelism.of(task -> new Thread(task).start(), 2);

  private static final Stencil ADD =
      Stencil.builder()
          .variable(U, Halo.clamped(1))
          .variable(C)
          .stage(
              row -> {
                double[] c = row.in(C);
                double[] u = row.out(U);
                for (int x = 0; x < row.length(); x++) {
                  u[x] += c[x];
                }
              },
              U)
          .build();

  private static CompressedArray2D array(int rows, int columns, double value) {
    CompressedArray2D array =
        CompressedArray2D.builder(rows, columns)
            .mode(Mode.reversible())
            .threadSafe(true)
            .parallelism(TWO)
            .build();
    array.fill(value);
    return array;
  }

  /** Starts a task, and returns its thread once that is waiting. */
  private static Thread startWaiting(Runnable task) {
    Thread thread = new Thread(task);
    thread.start();
    while (thread.getState() != Thread.State.TIMED_WAITING
        && thread.getState() != Thread.State.WAITING) {
      assertThat(thread.isAlive()).as("it should have waited").isTrue();
      LockSupport.parkNanos(100_000);
    }
    return thread;
  }

  @Test
  void aCallbackMayWriteWithThreads() {
    CompressedArray2D u = array(512, 512, 0);

    ADD.solver()
        .bind(U, u)
        .bind(C, array(512, 512, 1))
        .onProgress(step -> u.scale(0.5))
        .build()
        .advance(3);

    assertThat(u.toArray()).containsOnly(0.875);
  }

  @Test
  void aWriteToAFieldThatIsOnlyReadWaitsToo() throws Exception {
    CompressedArray2D u = array(64, 64, 0);
    CompressedArray2D c = array(64, 64, 1);
    FutureTask<Void> fill = new FutureTask<>(() -> c.fill(100), null);

    ADD.solver()
        .bind(U, u)
        .bind(C, c)
        .onProgress(
            step -> {
              if (step == 2) {
                startWaiting(fill);
              }
            })
        .build()
        .advance(10);
    fill.get();

    assertThat(u.toArray()).containsOnly(10);
    assertThat(c.toArray()).containsOnly(100);
  }

  @Test
  void otherThreadsMayReadAndSolversMayShareAField() {
    CompressedArray2D u = array(64, 64, 0);
    CompressedArray2D v = array(64, 64, 0);
    CompressedArray2D c = array(64, 64, 1);
    List<Double> seen = new ArrayList<>();
    Runnable other =
        () -> {
          ADD.solver().bind(U, v).bind(C, c).build().advance(1);
          u.readOnly().save(ByteBuffer.allocate((int) u.maxSavedBytes()));
          seen.addAll(List.of(u.get(1, 2), u.max()));
        };

    ADD.solver()
        .bind(U, u)
        .bind(C, c)
        .onProgress(step -> CompletableFuture.runAsync(other, TWO.executor()).join())
        .build()
        .advance(2);

    assertThat(seen).containsExactly(1.0, 1.0, 2.0, 2.0);
    assertThat(v.toArray()).containsOnly(2);
  }

  @Test
  void everyWaitCanBeInterrupted() {
    CompressedArray2D u = array(512, 512, 0);
    CompressedArray2D c = array(512, 512, 1);
    Solver second = ADD.solver().bind(U, u).bind(C, c).build();
    List<Runnable> calls =
        List.of(
            () -> u.set(1, 2, 9),
            () -> u.add(1, 2, 9),
            () -> u.fill(9),
            () -> c.scale(9),
            u::flush,
            () -> u.setRate(9),
            () -> u.sweep(Halo.clamped(1), u, slab -> {}),
            () -> u.save(ByteBuffer.allocate(9)),
            () -> second.advance(1));
    List<Class<?>> thrown = new ArrayList<>();

    ADD.solver()
        .bind(U, u)
        .bind(C, c)
        .onProgress(
            step -> {
              for (Runnable call : calls) {
                CompletableFuture<Boolean> staysInterrupted = new CompletableFuture<>();
                startWaiting(
                        () -> {
                          thrown.add(catchThrowable(call::run).getClass());
                          staysInterrupted.complete(Thread.interrupted());
                        })
                    .interrupt();
                assertThat(staysInterrupted.join()).isTrue();
              }
            })
        .build()
        .advance(1);

    assertThat(thrown.subList(0, calls.size() - 1)).containsOnly(CancellationException.class);
    assertThat(thrown).endsWith(SolverException.class);
    assertThat(u.toArray()).containsOnly(1);
    assertThat(c.toArray()).containsOnly(1);
  }

  @Test
  void ofTwoCallbacksThatWaitForEachOtherOneIsRefused() {
    List<CompressedArray2D> arrays = List.of(array(8, 8, 0), array(8, 8, 0));
    CountDownLatch bothRunning = new CountDownLatch(2);

    List<Throwable> failures =
        IntStream.range(0, 2)
            .mapToObj(
                n ->
                    ADD.solver()
                        .bind(U, arrays.get(n))
                        .bind(C, array(8, 8, 1))
                        .onProgress(
                            step -> {
                              bothRunning.countDown();
                              while (bothRunning.getCount() > 0) {
                                Thread.onSpinWait();
                              }
                              arrays.get(1 - n).add(0, 0, 10);
                            })
                        .build())
            .map(
                solver ->
                    CompletableFuture.supplyAsync(
                        () -> catchThrowable(() -> solver.advance(1)), TWO.executor()))
            .toList()
            .stream()
            .map(CompletableFuture::join)
            .filter(Objects::nonNull)
            .toList();

    assertThat(failures)
        .singleElement(InstanceOfAssertFactories.THROWABLE)
        .hasMessageContaining("each waiting");
    assertThat(arrays.get(0).get(0, 0) + arrays.get(1).get(0, 0)).isEqualTo(12);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWriteThatAnAtomicAdvanceWouldLoseIsRefused(boolean threadSafe) {
    CompressedArray2D u = CompressedArray2D.builder(8, 8).rate(32).threadSafe(threadSafe).build();
    u.set(0, 0, 5);
    Solver solver =
        ADD.solver()
            .bind(U, u)
            .bind(C, array(8, 8, 1))
            .onProgress(step -> u.set(0, 0, u.get(0, 0) + 1))
            .build();

    assertThatIllegalStateException()
        .isThrownBy(() -> solver.advanceAtomically(1))
        .withMessageContaining("advanceAtomically");
    assertThat(u.get(0, 0)).isEqualTo(5);
    solver.advance(1);
    assertThat(u.get(0, 0)).isCloseTo(7, within(1e-6));
  }

  /**
   * All calls add whole numbers, so their order does not matter, and a call counts only if it says
   * that it happened.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aMixOfEverythingNeverHangsAndLosesNoWrite(int seed) throws Exception {
    Mix mix = new Mix();
    List<FutureTask<Void>> tasks = new ArrayList<>();
    List<Thread> threads = new ArrayList<>();
    for (int number = 0; number < 4; number++) {
      Random random = new Random(100L * seed + number);
      tasks.add(new FutureTask<>(() -> IntStream.range(0, 25).forEach(n -> mix.act(random)), null));
      threads.add(new Thread(tasks.get(number)));
      threads.get(number).start();
    }
    Random random = new Random(seed);
    while (!tasks.stream().allMatch(FutureTask::isDone)) {
      threads.get(random.nextInt(threads.size())).interrupt();
      Thread.sleep(random.nextInt(40));
    }
    for (FutureTask<Void> task : tasks) {
      task.get();
    }

    for (int n = 0; n < 2; n++) {
      AtomicLongArray added = mix.added.get(n);
      double[] expected = IntStream.range(0, added.length()).mapToDouble(added::get).toArray();
      assertThat(Arrays.mismatch(mix.arrays.get(n).toArray(), expected)).isEqualTo(-1);
      assertThat(mix.arrays.get(n).min()).isPositive();
    }
  }

  private static final class Mix {
    static final Shape SHAPE = Shape.of(180, 200);

    final List<CompressedArray2D> arrays = List.of(array(180, 200, 0), array(180, 200, 0));
    final List<AtomicLongArray> added =
        List.of(new AtomicLongArray(180 * 200), new AtomicLongArray(180 * 200));
    final CompressedArray2D ones = array(180, 200, 1);

    void act(Random random) {
      int n = random.nextInt(2);
      Solver solver =
          ADD.solver()
              .bind(U, arrays.get(n))
              .bind(C, ones)
              .onProgress(step -> write(random))
              .build();
      try {
        switch (random.nextInt(4)) {
          case 0 -> solver.advance(2);
          case 1 -> solver.advanceAtomically(1);
          default -> write(random);
        }
      } catch (SolverException e) {
        assertThat(e).hasMessageContaining("interrupted");
        e.newBoxes().forEach(box -> count(n, box, 1));
      } catch (CancellationException e) {
        assertThat(Thread.currentThread().isInterrupted()).isTrue();
      } catch (IllegalStateException e) {
        assertThat(e).hasMessageMatching(".*(each waiting|during advanceAtomically).*");
      }
      Thread.interrupted();
      count(n, Box.of(SHAPE), solver.step());
    }

    void write(Random random) {
      int n = random.nextInt(2);
      CompressedArray2D array = arrays.get(n);
      int kind = random.nextInt(5);
      switch (kind) {
        case 0 -> array.map(value -> value + 1);
        case 1 -> array.axpy(1, ones);
        case 2 ->
            array.sweep(
                Halo.clamped(1), array, slab -> Arrays.setAll(slab.out(), i -> slab.in()[i] + 1));
        default ->
            random
                .ints(50, 0, (int) SHAPE.size())
                .forEach(
                    flat -> {
                      array.addFlat(flat, 1);
                      added.get(n).incrementAndGet(flat);
                    });
      }
      count(n, Box.of(SHAPE), kind < 3 ? 1 : 0);
    }

    void count(int n, Box box, long amount) {
      for (long i = 0; amount > 0 && i < box.shape().size(); i++) {
        added.get(n).addAndGet((int) Boxes.flatIndex(SHAPE, box, i), amount);
      }
    }
  }
}
