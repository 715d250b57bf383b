package io.myolake.agent.text;

import io.myolake.agent.source.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A line that is kept in memory, with its number from 1. */
@SuppressWarnings("ArrayRecordComponent") // Lines are never compared.
record NumberedLine(long number, byte[] bytes) {
  private static final int HEAD_LINES = 4096;
  private static final int SPREAD_LINES = 256;
  private static final int HEAD_BYTES = 4 << 20;

  /** The first lines of a file that are not blank, from which its layout is worked out. */
  static List<NumberedLine> head(Path file, String place, @Nullable Charset encoding)
      throws IOException {
    List<NumberedLine> head = new ArrayList<>();
    long size = 0;
    long control = 0;
    try (LineReader lines = LineReader.open(file, encoding)) {
      while (head.size() < HEAD_LINES && size < HEAD_BYTES && lines.next()) {
        if (lines.isCut() && head.isEmpty()) {
          throw InputException.unreadable(
              place + ":" + lines.number(),
              "the line is longer than the limit of "
                  + LineReader.LIMIT
                  + " bytes. If each row is a channel, save the table with a row for each instant");
        }
        if (!lines.isBlank() && !lines.isCut()) {
          head.add(new NumberedLine(lines.number(), lines.copy()));
          size += lines.length();
          control += hasControl(lines) ? 1 : 0;
        }
      }
    }
    if (head.isEmpty()) {
      throw InputException.unreadable(place, "it is empty");
    }
    if (2 * control > head.size()) {
      throw InputException.unreadable(
          place,
          "it is not delimited text, nor any format that docs/formats.md lists. If it holds bare samples, give --raw and --channels");
    }
    return head;
  }

  /**
   * A few hundred lines from all over the head: enough for a question that the majority settles.
   */
  static List<NumberedLine> spread(List<NumberedLine> head) {
    int stride = head.size() / SPREAD_LINES + 1;
    return IntStream.range(0, head.size())
        .filter(i -> i % stride == 0)
        .mapToObj(head::get)
        .toList();
  }

  private static boolean hasControl(LineReader lines) {
    byte[] bytes = lines.bytes();
    return IntStream.range(0, lines.length()).anyMatch(i -> bytes[i] >= 0 && bytes[i] < '\t');
  }

  LineFields into(LineFields fields) {
    return fields.split(bytes);
  }
}
