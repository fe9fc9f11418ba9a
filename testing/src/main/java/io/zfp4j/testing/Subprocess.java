package io.zfp4j.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A program that has run to its end. */
public final class Subprocess {
  private static final int TIMEOUT_MINUTES = 3;

  private final List<String> command;
  private final int exitCode;
  private final byte[] out;
  private final String err;

  private Subprocess(List<String> command, int exitCode, byte[] out, String err) {
    this.command = command;
    this.exitCode = exitCode;
    this.out = out;
    this.err = err;
  }

  /** Returns the command that runs a class of the tests' class path in a JVM with this heap. */
  public static List<String> java(String maxHeap, Class<?> main, Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-Xmx" + maxHeap, "-cp", System.getProperty("java.class.path"), main.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return command;
  }

  public static Subprocess run(List<String> command) {
    return run(command, Path.of("."));
  }

  public static Subprocess run(List<String> command, Path directory) {
    try {
      Path out = Files.createTempFile("zfp4j", ".out");
      Path err = Files.createTempFile("zfp4j", ".err");
      try {
        Process process =
            new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        process.getOutputStream().close();
        if (!process.waitFor(TIMEOUT_MINUTES, TimeUnit.MINUTES)) {
          process.destroyForcibly();
          throw new AssertionError("did not end: " + command);
        }
        return new Subprocess(
            command, process.exitValue(), Files.readAllBytes(out), Files.readString(err));
      } finally {
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  public Subprocess requireSuccess() {
    if (exitCode != 0) {
      throw new AssertionError("exit code " + exitCode + " from " + command + "\n" + out() + err);
    }
    return this;
  }

  public int exitCode() {
    return exitCode;
  }

  public byte[] outBytes() {
    return out.clone();
  }

  public String out() {
    return new String(out, StandardCharsets.UTF_8);
  }

  public String err() {
    return err;
  }
}
