package io.zfp4j.zarr.internal;

import static java.util.Objects.requireNonNull;

import io.zfp4j.zarr.ZarrArray;
import io.zfp4j.zarr.ZarrBuilder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Opens and creates arrays in any {@link Store}, which the API keeps to itself. {@code ZarrArray}
 * registers the instance.
 */
public abstract class ZarrAccess {
  private static volatile @Nullable ZarrAccess instance;

  public static void register(ZarrAccess access) {
    instance = access;
  }

  public static ZarrAccess get() {
    if (instance == null) {
      // Any static call makes the JVM initialize the class, and so register the instance.
      Object unused = ZarrArray.builder();
    }
    return requireNonNull(instance);
  }

  public abstract ZarrArray open(Store store) throws IOException;

  public abstract ZarrArray create(ZarrBuilder settings, Store store, ZarrBuilder.Contents contents)
      throws IOException;

  /** Sets a fill value that a double may not hold. */
  public abstract void setFill(ZarrBuilder builder, Number fill);

  public abstract boolean hasAllChunks(ZarrArray array) throws IOException;
}
