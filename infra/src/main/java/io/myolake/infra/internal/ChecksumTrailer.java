package io.myolake.infra.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/**
 * The checksums of a snapshot, at the end of its {@code _metadata}. Flink stops reading before
 * them, and there they are written, copied and deleted together with the snapshot.
 *
 * <p>After Flink's bytes come the version, the number of files, and each file's name and CRC-32C;
 * then the length of Flink's bytes, the CRC-32C of everything so far, and a mark.
 *
 * @param flinkBytes the length of Flink's own part
 * @param files the CRC-32C of each other file of the snapshot, by its name
 */
record ChecksumTrailer(int flinkBytes, Map<String, Integer> files) {
  private static final int VERSION = 1;
  private static final long MARK = ByteBuffer.wrap("MYOSTATE".getBytes(UTF_8)).getLong();
  private static final int TAIL = 2 * Integer.BYTES + Long.BYTES;

  /** Adds a trailer to Flink's bytes. */
  static void append(ByteArrayOutputStream metadata, Map<String, Integer> files)
      throws IOException {
    int flinkBytes = metadata.size();
    DataOutputStream out = new DataOutputStream(metadata);
    out.writeByte(VERSION);
    out.writeInt(files.size());
    for (Map.Entry<String, Integer> file : new TreeMap<>(files).entrySet()) {
      out.writeUTF(file.getKey());
      out.writeInt(file.getValue());
    }
    out.writeInt(flinkBytes);
    out.writeInt(checksum(metadata.toByteArray(), metadata.size()));
    out.writeLong(MARK);
  }

  private static boolean isMarked(byte[] metadata) {
    return metadata.length >= TAIL
        && ByteBuffer.wrap(metadata).getLong(metadata.length - Long.BYTES) == MARK;
  }

  /** Whether it ends in a trailer whose checksum does not hold. */
  static boolean fails(byte[] metadata) {
    int covered = metadata.length - Long.BYTES - Integer.BYTES;
    return isMarked(metadata)
        && checksum(metadata, covered) != ByteBuffer.wrap(metadata).getInt(covered);
  }

  /** Empty for a snapshot that was written without one. It must not {@link #fails fail}. */
  static Optional<ChecksumTrailer> read(byte[] metadata) throws IOException {
    if (!isMarked(metadata)) {
      return Optional.empty();
    }
    int flinkBytes = ByteBuffer.wrap(metadata).getInt(metadata.length - TAIL);
    DataInputStream in =
        new DataInputStream(
            new ByteArrayInputStream(metadata, flinkBytes, metadata.length - flinkBytes));
    int version = in.readUnsignedByte();
    if (version != VERSION) {
      throw new IOException(
          "Cannot read the job's state of version %d: this Myolake reads up to version %d. Upgrade it"
              .formatted(version, VERSION));
    }
    Map<String, Integer> files = new HashMap<>();
    for (int count = in.readInt(); count > 0; count--) {
      files.put(in.readUTF(), in.readInt());
    }
    return Optional.of(new ChecksumTrailer(flinkBytes, files));
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
