package io.myolake.agent.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.schemas.Reject;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * The lines of a text file that are not blank, cut into cells. For formats with a layout of their
 * own.
 */
public final class Cells implements Closeable {
  private final LineReader lines;
  private final LineFields fields;
  private final char decimalMark;

  Cells(LineReader lines, TextDialect dialect) {
    this.lines = lines;
    fields = dialect.fields();
    decimalMark = dialect.decimalMark();
  }

  /** The number in a text, with either decimal mark; NaN if it is none. */
  public static double number(String text) {
    byte[] bytes = text.strip().replace(',', '.').getBytes(UTF_8);
    return DecimalParser.parse(bytes, 0, bytes.length, '.');
  }

  /** Moves to the next line; false at the end of the file. */
  public boolean next() throws IOException {
    while (lines.next()) {
      if (!lines.isBlank()) {
        fields.split(lines.bytes(), lines.length());
        return true;
      }
    }
    return false;
  }

  /** The line's number, from 1. */
  public long line() {
    return lines.number();
  }

  /** The number of cells; more than any table has if the line is past the limit of length. */
  public int count() {
    return lines.isCut() ? Integer.MAX_VALUE : fields.count();
  }

  /** The number of cells up to the last that is not empty, likewise. */
  public int filled() {
    return lines.isCut() ? Integer.MAX_VALUE : fields.filled();
  }

  /** NaN if the cell, from 0, holds no number. */
  public double number(int cell) {
    return cell < 0 ? Double.NaN : fields.number(cell, decimalMark);
  }

  /** Empty if the line has no such cell. */
  public String text(int cell) {
    return fields.text(cell);
  }

  /** Whether the cell is empty, or is a program's word for no value. */
  public boolean isMissing(int cell) {
    return fields.isEmpty(cell) || fields.isMissing(cell);
  }

  /** The line as it is, for the table of rejects. */
  public Reject reject(String place, String reason) {
    return new Reject(place + ":" + line(), reason, ByteBuffer.wrap(lines.copy()));
  }

  /** All the cells. */
  public List<String> texts() {
    return fields.texts();
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
