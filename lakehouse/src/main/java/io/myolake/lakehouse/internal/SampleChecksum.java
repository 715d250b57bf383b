package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.internal.storage.DamagedFileException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The CRC-32 of a block's samples as the agent sent them. It is taken before they are encoded and
 * checked after they are decoded, and it stays with them when any engine rewrites their file.
 */
public final class SampleChecksum {
  private SampleChecksum() {}

  /** That of samples in the plain encoding. It uses the buffer up. */
  public static long of(ByteBuffer plain) {
    CRC32 checksum = new CRC32();
    checksum.update(plain);
    return checksum.getValue();
  }

  /** Fails unless the samples have this checksum, or were stored without one. */
  public static void check(byte[] plain, @Nullable Long stored) {
    if (stored != null && stored != of(ByteBuffer.wrap(plain))) {
      throw new DamagedFileException("a block of samples in frames", DamagedFileException.CHANGED);
    }
  }
}
