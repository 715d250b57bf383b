package io.myolake.schemas;

import java.nio.ByteBuffer;

/**
 * Input that could not be read.
 *
 * @param place where it was found, such as a file and line
 * @param bytes the input itself
 */
public record Reject(String place, String reason, ByteBuffer bytes) {
  public Reject {
    bytes = bytes.slice().asReadOnlyBuffer();
  }

  @Override
  public ByteBuffer bytes() {
    return bytes.duplicate();
  }
}
