package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.write.Swap;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.UUID;
import org.apache.iceberg.io.FileIO;

/**
 * Carries a swap from a job on a cluster to the command that has the turn to publish it. Upkeep
 * deletes one that is left.
 */
public final class SwapFile {
  private static final int VERSION = 1;

  private SwapFile() {}

  /** A new place for one. */
  public static String location(Lake lake) {
    return lake.table(LakeTable.RECORDINGS).location() + "/metadata/" + UUID.randomUUID() + ".swap";
  }

  public static void write(Lake lake, String location, Swap swap) throws IOException {
    try (DataOutputStream out =
        new DataOutputStream(
            lake.table(LakeTable.RECORDINGS).io().newOutputFile(location).create())) {
      out.writeByte(VERSION);
      swap.write(out);
    }
  }

  /** Reads it, and deletes it. */
  public static Swap take(Lake lake, String location) throws IOException {
    FileIO io = lake.table(LakeTable.RECORDINGS).io();
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(io.newInputFile(location).newStream()))) {
      if (in.readUnsignedByte() != VERSION) {
        throw new IOException(
            "Cannot read " + location + ": another version of Myolake has written it");
      }
      return Swap.read(in);
    } finally {
      io.deleteFile(location);
    }
  }
}
