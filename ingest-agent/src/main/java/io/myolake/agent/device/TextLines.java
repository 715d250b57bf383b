package io.myolake.agent.device;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myolake.agent.link.Port;
import io.myolake.agent.live.Feed;
import io.myolake.agent.live.Recorder;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.text.Cells;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line for each sample, as an Arduino prints it: numbers with commas, semicolons, tabs or spaces
 * between them, each perhaps after a name and a colon.
 */
final class TextLines implements Driver {
  private static final Pattern DELIMITER = Pattern.compile("[ \t]*[,;][ \t]*|(?<![:= \t])[ \t]+");

  private final int baud;
  private final ProfileRows table;

  TextLines(int baud, Profile profile) {
    this.baud = baud;
    table = new ProfileRows(profile);
  }

  @Override
  public void run(Port port, Recorder recorder) throws IOException {
    try (PacketBuffer wire = new PacketBuffer(port.open(baud), recorder)) {
      Feed feed = table.open(recorder);
      wire.stream(3 / table.rate);
      // The first may have lost its start, and 12 of 512 would be a number too.
      recorder.reject("the first line after connecting may be cut", line(wire));
      boolean begun = false;
      while (true) {
        byte[] line = line(wire);
        double[] row = new double[table.width];
        String fault = parse(line, row);
        if (fault == null) {
          wire.good();
          feed.offer(table.packet(row, wire.arrival(), line));
          begun = true;
        } else {
          recorder.reject(fault, line);
          if (begun) {
            table.damaged();
          }
        }
      }
    }
  }

  /** The next line that is not empty. One that does not end is cut at the limit. */
  private static byte[] line(PacketBuffer wire) throws IOException {
    int length = 0;
    while (true) {
      wire.need(length + 1);
      if (wire.peek(length) != '\n'
          && wire.peek(length) != '\r'
          && length + 1 < PacketBuffer.LONGEST) {
        length++;
      } else if (length > 0) {
        return wire.take(length);
      } else {
        wire.take(1);
      }
    }
  }

  private @Nullable String parse(byte[] line, double[] row) {
    String text = new String(line, ISO_8859_1).strip();
    String[] cells = DELIMITER.split(text.replaceAll("[ \t]+", " "), -1);
    int count =
        cells.length == row.length + 1 && cells[row.length].isEmpty() ? row.length : cells.length;
    if (count != row.length) {
      return "expected " + row.length + " fields, found " + count;
    }
    for (int i = 0; i < row.length; i++) {
      String cell =
          cells[i]
              .substring(Math.max(cells[i].lastIndexOf(':'), cells[i].lastIndexOf('=')) + 1)
              .strip();
      row[i] = Cells.number(cell);
      // An Arduino prints these for what is no number.
      if (Double.isNaN(row[i]) && table.used.get(i) && !cell.matches("(?i)|nan|-?inf|ovf")) {
        return "column " + (i + 1) + " is not a number";
      }
    }
    return table.fault(row);
  }
}
