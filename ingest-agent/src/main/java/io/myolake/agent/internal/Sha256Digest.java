package io.myolake.agent.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/** SHA-256 over numbers and texts. */
final class Sha256Digest {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private final MessageDigest sha;
  private final ByteBuffer pending = ByteBuffer.allocate(4096);

  Sha256Digest() {
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }

  Sha256Digest add(long number) {
    if (!pending.hasRemaining()) {
      flush();
    }
    pending.putLong(number);
    return this;
  }

  /** Some instants' values as their bits, channel after channel within each. */
  void add(double[][] channels, int from, int to) {
    flush();
    int step = Math.max(1, pending.capacity() / Long.BYTES / channels.length);
    byte[] bytes =
        channels.length * Long.BYTES > pending.capacity()
            ? new byte[channels.length * Long.BYTES]
            : pending.array();
    for (int first = from; first < to; first += step) {
      int count = Math.min(step, to - first);
      for (int channel = 0; channel < channels.length; channel++) {
        double[] x = channels[channel];
        for (int i = 0, at = Long.BYTES * channel;
            i < count;
            i++, at += Long.BYTES * channels.length) {
          LONGS.set(bytes, at, Double.doubleToLongBits(x[first + i]));
        }
      }
      sha.update(bytes, 0, count * channels.length * Long.BYTES);
    }
  }

  Sha256Digest add(@Nullable String text) {
    return text == null ? add(-1) : add(ByteBuffer.wrap(text.getBytes(UTF_8)));
  }

  Sha256Digest add(ByteBuffer bytes) {
    add(bytes.remaining());
    flush();
    sha.update(bytes);
    return this;
  }

  ByteBuffer finish() {
    flush();
    return ByteBuffer.wrap(sha.digest());
  }

  private void flush() {
    sha.update(pending.flip());
    pending.clear();
  }
}
