package io.myolake.schemas;

import io.myolake.schemas.internal.SingleObject;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.avro.Schema;

/**
 * Frames in Avro's single-object encoding: the bytes C3 01, the schema's 8-byte fingerprint, and
 * the record. The fingerprint is the format's version.
 */
public final class FrameCodec {
  /** The version of the schema that {@link #encode} writes. */
  public static final int VERSION = 1;

  private static final byte[] HEADER = SingleObject.header(schema());

  private FrameCodec() {}

  /** The schema, with each field's meaning and unit. */
  public static Schema schema() {
    return SingleObject.schema("frame-v1.avsc");
  }

  /**
   * Encodes a frame. Equal frames give equal bytes.
   *
   * @throws IllegalArgumentException if it is larger than {@link Limits#FRAME_BYTES}
   */
  public static byte[] encode(Frame frame) {
    byte[] bytes = FrameWriter.write(HEADER, frame);
    Limits.checkRange("frame size in bytes", bytes.length, 0, Limits.FRAME_BYTES);
    return bytes;
  }

  /** Decodes a frame, whose samples share the given array. */
  public static Frame decode(byte[] bytes) throws InvalidFrameException {
    return read(bytes, FrameReader::frame);
  }

  /** The {@link RecordingId#subjectKey} of a frame, without decoding the rest of it. */
  public static String subjectKey(byte[] bytes) throws InvalidFrameException {
    return read(bytes, reader -> reader.id().subjectKey());
  }

  private static <T> T read(byte[] bytes, FrameReader.Part<T> part) throws InvalidFrameException {
    if (bytes.length < HEADER.length || !Arrays.equals(bytes, 0, 2, HEADER, 0, 2)) {
      throw new InvalidFrameException("Not a frame: no Avro single-object header", null);
    }
    if (!Arrays.equals(bytes, 0, HEADER.length, HEADER, 0, HEADER.length)) {
      throw new InvalidFrameException(
          "Unknown frame version: schema fingerprint "
              + HexFormat.of().formatHex(bytes, 2, HEADER.length),
          null);
    }
    try {
      Limits.checkRange("frame size in bytes", bytes.length, 0, Limits.FRAME_BYTES);
      return part.read(new FrameReader(bytes, HEADER.length));
    } catch (EOFException e) {
      throw new InvalidFrameException("Invalid frame: cut short at " + bytes.length + " bytes", e);
    } catch (IOException e) {
      throw new InvalidFrameException("Invalid frame: " + e.getMessage(), e);
    } catch (IllegalArgumentException e) {
      throw new InvalidFrameException(String.valueOf(e.getMessage()), e);
    }
  }
}
