package io.zfp4j.internal.kernel;

import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.charset.StandardCharsets;

/**
 * Moves the bits that a mask selects. From JDK 19 on these are {@code Long.compress} and {@code
 * Long.expand}, which most x86 processors do in one instruction.
 */
public final class Masks {
  private static final boolean IN_JDK = Runtime.version().feature() >= 19;

  /** Whether coders that move bits by masks beat those that use tables. Both write the same. */
  static final boolean ARE_FAST = IN_JDK && hasOptimizingCompiler() && suitsProcessor();

  private Masks() {}

  /** Packs the selected bits at the low end: the mask 0101 turns {@code abcd} into {@code bd}. */
  public static long extract(long bits, long mask) {
    if (IN_JDK) {
      return call(Jdk.COMPRESS, bits, mask);
    }
    long packed = 0;
    for (long left = mask, next = 1; left != 0; left &= left - 1, next <<= 1) {
      packed |= (bits & left & -left) == 0 ? 0 : next;
    }
    return packed;
  }

  /** Undoes {@link #extract}: the mask 0101 turns {@code bd} into {@code 0b0d}. */
  public static long deposit(long bits, long mask) {
    if (IN_JDK) {
      return call(Jdk.EXPAND, bits, mask);
    }
    long spread = 0;
    for (long left = mask, next = 1; left != 0; left &= left - 1, next <<= 1) {
      spread |= (bits & next) == 0 ? 0 : left & -left;
    }
    return spread;
  }

  private static long call(MethodHandle operation, long bits, long mask) {
    try {
      return (long) operation.invokeExact(bits, mask);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError(operation.toString(), e);
    }
  }

  /** A JVM that runs only its quick compiler lacks the instructions. */
  private static boolean hasOptimizingCompiler() {
    return !System.getProperty("java.vm.info", "").contains("client");
  }

  /**
   * The instructions belong to x86's BMI2. AMD processors before Zen 3, which is family 25, have
   * them but take up to hundreds of cycles.
   */
  private static boolean suitsProcessor() {
    String architecture = System.getProperty("os.arch");
    if (!architecture.equals("amd64") && !architecture.equals("x86_64")) {
      return false;
    }
    try (BufferedReader lines =
        new BufferedReader(new FileReader("/proc/cpuinfo", StandardCharsets.ISO_8859_1))) {
      return suits(lines);
    } catch (IOException | SecurityException e) {
      // Windows names the family here. Macs have only Intel's.
      return !String.valueOf(System.getenv("PROCESSOR_IDENTIFIER")).matches(".*Family 2[1-4] .*");
    }
  }

  /** Reads the first processor of Linux's description of them all. */
  static boolean suits(BufferedReader lines) throws IOException {
    boolean olderAmd = false;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      if (line.startsWith("cpu family")) {
        olderAmd = line.matches(".*: 2[1-4]");
      } else if (line.startsWith("flags")) {
        return !olderAmd && line.contains(" bmi2");
      }
    }
    return false;
  }

  /** Java 17 source cannot name the two methods. The JIT inlines these as if it had. */
  private static final class Jdk {
    static final MethodHandle COMPRESS = find("compress");
    static final MethodHandle EXPAND = find("expand");

    private static MethodHandle find(String name) {
      try {
        return MethodHandles.publicLookup()
            .findStatic(
                Long.class, name, MethodType.methodType(long.class, long.class, long.class));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(name, e);
      }
    }
  }
}
