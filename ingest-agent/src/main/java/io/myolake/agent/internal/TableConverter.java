package io.myolake.agent.internal;

import io.myolake.agent.format.Opening;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/**
 * A kind of file that is a table in another form. It is written out as text, and then read by all
 * the rules for plain tables.
 */
public interface TableConverter {
  /** The limit of that text, and of what is unpacked for it. */
  long MOST_BYTES = 4L << 30;

  /** As {@link Format#endings}. */
  default List<String> endings() {
    return List.of();
  }

  boolean recognises(Opening file) throws IOException;

  /**
   * Writes a line for each row, with tabs between the cells. It gives the names of the columns if
   * no line has them.
   */
  List<String> convert(Opening file, Writer out) throws IOException;

  /** A text as one cell. */
  static String cell(String text) {
    String plain = text.replaceAll("\\p{Cc}", " ");
    return plain.contains("\"") ? '"' + plain.replace("\"", "\"\"") + '"' : plain;
  }
}
