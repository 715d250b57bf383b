package io.myolake.schemas.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/**
 * Avro's single-object encoding: the bytes C3 01, the schema's 8-byte fingerprint, and the record.
 */
public final class SingleObject {
  private SingleObject() {}

  /** One of this module's schemas, by the name of its file. */
  public static Schema schema(String file) {
    try (InputStream in =
        requireNonNull(SingleObject.class.getResourceAsStream("/io/myolake/schemas/" + file))) {
      return new Schema.Parser().parse(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The bytes that come before a record. */
  public static byte[] header(Schema schema) {
    return ByteBuffer.allocate(10)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) 0xC3)
        .put((byte) 0x01)
        .putLong(SchemaNormalization.parsingFingerprint64(schema))
        .array();
  }
}
