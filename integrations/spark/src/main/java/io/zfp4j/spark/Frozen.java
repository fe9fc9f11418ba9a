package io.zfp4j.spark;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * An object as it was when it was passed. Spark serializes a function again whenever it computes a
 * lost tile anew, by which time the user may have changed what it refers to.
 */
final class Frozen<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] bytes;
  private transient @Nullable T thawed;

  Frozen(T value) {
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(written)) {
      out.writeObject(requireNonNull(value));
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "a function for the executors refers to something that cannot be serialized: "
              + e.getMessage(),
          e);
    }
    bytes = written.toByteArray();
  }

  /** Returns the copy that belongs to this task. */
  @SuppressWarnings("unchecked")
  T get() {
    if (thawed == null) {
      try (ObjectInputStream in = new TaskInput(bytes)) {
        thawed = (T) in.readObject();
      } catch (IOException | ClassNotFoundException e) {
        throw new IllegalStateException("a function could not be read on an executor: " + e, e);
      }
    }
    return thawed;
  }

  /** The user's classes may be known only to the task's class loader. */
  private static final class TaskInput extends ObjectInputStream {
    TaskInput(byte[] bytes) throws IOException {
      super(new ByteArrayInputStream(bytes));
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(type.getName(), false, Thread.currentThread().getContextClassLoader());
      } catch (ClassNotFoundException e) {
        return super.resolveClass(type);
      }
    }
  }
}
