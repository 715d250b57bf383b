package io.myolake.agent.spool;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** A place in the spool: a file's number, and a byte in it. */
public record Position(long segment, long offset) {
  static final Position NONE = new Position(0, 0);

  private static final int BYTES = 20;

  /** A file that is absent or damaged says nothing, and then frames are only sent twice. */
  static Position read(Path file) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.wrap(
            Files.isRegularFile(file) && Files.size(file) == BYTES
                ? Files.readAllBytes(file)
                : new byte[BYTES]);
    Position position = new Position(bytes.getLong(0), bytes.getLong(Long.BYTES));
    return position.encode().equals(bytes) ? position : NONE;
  }

  ByteBuffer encode() {
    ByteBuffer bytes = ByteBuffer.allocate(BYTES).putLong(segment).putLong(offset);
    return bytes.putInt(SpoolFile.checksum(bytes.slice(0, 2 * Long.BYTES))).flip();
  }
}
