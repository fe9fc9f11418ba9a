package io.zfp4j.cli.internal.codec;

import picocli.CommandLine.Option;

/** The options that {@code compress} and {@code decompress} share. */
final class JobOptions {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use; by default one for each processor.")
  int threads;

  @Option(names = "--quiet", description = "Print errors only.")
  boolean quiet;

  @Option(
      names = "--force",
      description = "Replace OUT even if it is a file of another format, or a Zarr group.")
  boolean force;
}
