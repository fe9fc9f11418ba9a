package io.zfp4j.internal.codec;

import static java.util.Objects.requireNonNull;

import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.kernel.BatchKernel;
import io.zfp4j.internal.kernel.rows.RowKernel;
import io.zfp4j.internal.kernel.rows.RowRounding;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between the plain batch kernel and the one with explicit vectors.
 *
 * <p>Until the JIT has compiled it, vector code is a hundred times slower than plain code. So each
 * kind of block, such as 2D doubles at a fixed rate, starts on the plain kernel. After enough
 * values, or at once if a job is known to have that many, a daemon thread exercises the vector
 * kernel on made-up ones, and hands over once it is faster.
 */
public final class Kernels {
  /** The system property. {@code auto} is the default; {@code always} skips the warm-up. */
  private static final String PROPERTY = "zfp4j.vectors";

  private static final List<String> SETTINGS = List.of("auto", "always", "off");
  private static final String SETTING = System.getProperty(PROPERTY, "auto");
  private static final BatchKernel.@Nullable Provider PROVIDER = findProvider();

  /** Benchmarks set this. They measure what a long job gets, and are too short to wait for it. */
  private static final boolean COUNTS_AS_WARM = Boolean.getBoolean("zfp4j.internal.warm");

  /**
   * The exercise and the JIT each keep a processor busy for two or three seconds. If none is spare,
   * the job loses a second or more by that, and wins back about a nanosecond a value.
   */
  private static final long VALUES_BEFORE_EXERCISE =
      Runtime.getRuntime().availableProcessors() >= 4 ? 1L << 26 : 1L << 30;

  private static final long LONGEST_EXERCISE_NANOS = TimeUnit.SECONDS.toNanos(20);
  private static final int EXERCISE_LANES = 256;
  private static final int WINS = 20;
  private static final Map<List<Object>, Progress> PROGRESS = new ConcurrentHashMap<>();

  /** What all threads know of one kind of block: the values coded so far, and who won. */
  private static final class Progress {
    final AtomicLong values = new AtomicLong();
    volatile boolean vectorIsFaster = skipsWarmUp();

    /** Counts values, and starts the exercise when they have become enough. */
    void add(BlockFormat format, long count) {
      long before = values.getAndAdd(count);
      if (!vectorIsFaster
          && before < VALUES_BEFORE_EXERCISE
          && before + count >= VALUES_BEFORE_EXERCISE) {
        Thread thread =
            new Thread(
                null, () -> vectorIsFaster = exercise(format), "zfp4j vector warm-up", 0, false);
        thread.setDaemon(true);
        thread.start();
      }
    }
  }

  private final BlockFormat format;
  private final int lanes;
  private final @Nullable Progress progress;
  private @Nullable RowKernel plain;
  private @Nullable BatchKernel vector;

  /** Prepares one thread's kernels, each of which is allocated on first use. */
  public Kernels(BlockFormat format, int lanes) {
    if (!SETTINGS.contains(SETTING)) {
      throw new IllegalArgumentException(PROPERTY + " must be auto, always or off, not " + SETTING);
    }
    this.format = format;
    this.lanes = lanes;
    progress = progress(format);
  }

  /** Returns null if such blocks stay on the plain kernel. */
  private static @Nullable Progress progress(BlockFormat format) {
    return PROVIDER == null || !(SETTING.equals("always") || PROVIDER.canWin(format))
        ? null
        : PROGRESS.computeIfAbsent(
            List.of(format.type(), format.rank(), format.reversible(), format.fixedSize()),
            kind -> new Progress());
  }

  /** Announces a job's values, so that a long job need not prove its length first. */
  public static void expect(BlockFormat format, long values) {
    Progress kind = values < VALUES_BEFORE_EXERCISE ? null : progress(format);
    if (kind != null) {
      kind.add(format, VALUES_BEFORE_EXERCISE);
    }
  }

  private static BatchKernel.@Nullable Provider findProvider() {
    Optional<Module> vectors = ModuleLayer.boot().findModule("jdk.incubator.vector");
    // Earlier JDKs lack some of the operators, or have not been measured.
    if (SETTING.equals("off") || vectors.isEmpty() || Runtime.version().feature() < 25) {
      return null;
    }
    try {
      Kernels.class.getModule().addReads(vectors.get());
      BatchKernel.Provider provider =
          Class.forName("io.zfp4j.internal.kernel.vector.VectorKernel$Entry")
              .asSubclass(BatchKernel.Provider.class)
              .getConstructor()
              .newInstance();
      return provider.suitsProcessor() ? provider : null;
    } catch (ReflectiveOperationException | LinkageError e) {
      return null; // The module is still incubating, so a later JDK may change it.
    }
  }

  /** Returns whether this JVM and processor can run the vector kernel. */
  public static boolean hasVectorKernel() {
    return PROVIDER != null;
  }

  /** Returns whether explicit vectors are to be used from the start. */
  public static boolean skipsWarmUp() {
    return SETTING.equals("always") || COUNTS_AS_WARM;
  }

  /** Returns the number of lanes that measured fastest: long loops, on rows that stay in L2. */
  public static int preferredLanes(int rank) {
    return rank == 1 ? 1024 : 256;
  }

  /** Returns no less than the bytes that rounding adds to the kernels. */
  public static long roundingBytes(BlockFormat format, int lanes) {
    return (4 << 10) + 256L * format.size() + lanes * RowRounding.laneBytes(format);
  }

  /** Allocates the kernels now. */
  public void reserve(boolean rounding) {
    plain();
    if (rounding) {
      plain().rounding();
    }
    if (progress != null) {
      vector();
    }
  }

  /** Returns the kernel for a batch of this many blocks. */
  public BatchKernel choose(int blocks, boolean decoding) {
    if (progress == null || (decoding && !vectorDecodes(format))) {
      return plain();
    }
    if (progress.vectorIsFaster) {
      return vector();
    }
    progress.add(format, (long) blocks * format.size());
    return plain();
  }

  /** In 1D and 2D, vectors decode only lossy blocks of one size, whose starts are known. */
  private static boolean vectorDecodes(BlockFormat format) {
    return format.rank() >= 3 || (format.fixedSize() && !format.reversible());
  }

  /** Returns the plain kernel, which alone can round to nearest. */
  RowKernel plain() {
    if (plain == null) {
      plain = new RowKernel(format, lanes);
    }
    return plain;
  }

  private BatchKernel vector() {
    if (vector == null) {
      vector = requireNonNull(PROVIDER).create(format, lanes);
    }
    return vector;
  }

  /** Times both kernels; returns whether the vector kernel came to win 20 times in a row. */
  private static boolean exercise(BlockFormat format) {
    Kernels both = new Kernels(format, EXERCISE_LANES);
    int length = EXERCISE_LANES * format.size();
    // Arrays of floats come to the codec as doubles, which the vector kernel moves with other code.
    List<Values> samples =
        Stream.of(
                Values.allocate(format.type(), length),
                Values.of(new double[length], format.type()))
            .filter(values -> values.type() == format.type())
            .map(values -> madeUp(format, values))
            .toList();
    long began = System.nanoTime();
    int wins = 0;
    while (wins < WINS && System.nanoTime() - began < LONGEST_EXERCISE_NANOS) {
      long lead = samples.stream().mapToLong(values -> both.lead(values)).min().orElseThrow();
      wins = lead > 0 ? wins + 1 : 0;
    }
    return wins == WINS;
  }

  /** Mixes smooth, rough, zero and extreme blocks, so that the JIT sees every branch. */
  private static Values madeUp(BlockFormat format, Values values) {
    SplittableRandom random = new SplittableRandom(1);
    double largest = format.type() == ScalarType.FLOAT ? Float.MAX_VALUE : Double.MAX_VALUE;
    for (int i = 0; i < values.length(); i++) {
      int lane = i / 4 % EXERCISE_LANES;
      double noise = lane < 32 ? 1e-13 : lane < 64 ? 0.5 : 0.01;
      double value = lane % 50 == 7 ? 0 : 0.3 + noise * random.nextDouble();
      values.set(
          i,
          format.type().isFloatingPoint()
              ? format.toBits(lane == 99 ? largest * value : value)
              : (long) (value * 0x1p55));
    }
    return values;
  }

  private long lead(Values values) {
    return time(plain(), values) - time(vector(), values);
  }

  private long time(BatchKernel kernel, Values values) {
    BitBuffer bits = new BitBuffer();
    Values decoded =
        values.array() instanceof double[]
            ? Values.of(new double[values.length()], format.type())
            : Values.allocate(format.type(), values.length());

    long began = System.nanoTime();
    // A last group that is not full takes branches of its own.
    for (int count : new int[] {lanes, lanes - 3, 3}) {
      for (int position = 0; position < format.size(); position += 4) {
        kernel.gather(values, position * lanes, position, 0, count);
      }
      bits.clear();
      kernel.encode(count, format.limitsIntegers(format.type()), bits, new int[lanes]);
      if (vectorDecodes(format) && kernel.decode(count, bits)) {
        for (int position = 0; position < format.size(); position += 4) {
          kernel.scatter(decoded, position * lanes, position, 0, count);
        }
      }
    }
    return System.nanoTime() - began;
  }
}
