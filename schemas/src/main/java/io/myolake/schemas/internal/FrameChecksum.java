package io.myolake.schemas.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The checksum that travels with a frame from its producer to the job. Kafka's own covers only a
 * batch, and whatever copies or compresses messages anew computes that again.
 */
public final class FrameChecksum {
  /** The Kafka header that holds it. Another kind of checksum would have another name. */
  public static final String HEADER = "myolake.crc32c";

  private FrameChecksum() {}

  /** The CRC-32C of an encoded frame, as four bytes with the highest first. */
  public static byte[] of(byte[] frame) {
    CRC32C crc = new CRC32C();
    crc.update(frame);
    return ByteBuffer.allocate(Integer.BYTES).putInt((int) crc.getValue()).array();
  }

  /** Why a frame does not agree with the value of its header, if it does not. */
  public static Optional<String> mismatch(byte[] frame, byte @Nullable [] stated) {
    if (stated == null || stated.length != Integer.BYTES) {
      return Optional.of(
          "Invalid header " + HEADER + ": its producer must send 4 bytes, with the highest first");
    }
    byte[] actual = of(frame);
    return Arrays.equals(actual, stated)
        ? Optional.empty()
        : Optional.of(
            "Damaged frame: its CRC-32C is %s, but its producer sent %s. Send it again"
                .formatted(HexFormat.of().formatHex(actual), HexFormat.of().formatHex(stated)));
  }
}
