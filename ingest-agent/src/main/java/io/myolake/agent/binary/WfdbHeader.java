package io.myolake.agent.binary;

import io.myolake.agent.text.Cells;
import io.myolake.agent.text.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The header file of a WFDB record. Its comments, which often describe the patient, are not read.
 *
 * @param rate frames a second
 * @param frames 0 if it is not stated
 */
record WfdbHeader(double rate, long frames, @Nullable Instant start, List<Signal> signals) {
  private static final String DECIMAL = "[-+]?[\\d.]{1,30}(?:[eE][-+]?\\d{1,3})?";
  private static final Pattern RECORD =
      Pattern.compile(
          "(?:[\\w.-]+/(?=\\D))*[\\w.-]+(/\\d+)?\\s+(\\d{1,4})(?:\\s+("
              + DECIMAL
              + ")\\S*(?:\\s+(\\d{1,18})(\\s+\\S+(?:\\s+\\S+)?)?)?)?");
  private static final Pattern SIGNAL =
      Pattern.compile(
          "(?<file>\\S+\\.\\S+|~)\\s+(?<format>\\d{1,3})(?:x(?<each>\\d{1,4}))?(?::(?<skew>\\d{1,9}))?(?:\\+(?<offset>\\d{1,15}))?"
              + "(?:\\s+(?<gain>"
              + DECIMAL
              + ")(?:\\((?<baseline>-?\\d{1,10})\\))?(?:/(?<unit>\\S*))?"
              + "(?:\\s+\\d+(?:\\s+(?<zero>-?\\d{1,10})(?:\\s+(?<first>-?\\d{1,10})(?:\\s+(?<sum>-?\\d{1,10})(?:\\s+\\d+(?:\\s+(?<name>.*))?)?)?)?)?)?)?");
  private static final int MOST_BYTES = 1 << 20;

  /**
   * One line of the header.
   *
   * @param each samples in a frame
   * @param skew frames by which it lags in its file
   * @param offset bytes before the samples
   * @param gain counts for each unit; 0 if it is not calibrated
   */
  record Signal(
      String file,
      int format,
      int each,
      long skew,
      long offset,
      double gain,
      long baseline,
      String unit,
      int first,
      @Nullable Long checksum,
      String name) {}

  /** Null if the file is not such a header. */
  static @Nullable WfdbHeader read(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) > MOST_BYTES) {
      return null;
    }
    List<String> lines =
        FileBytes.decode(Files.readAllBytes(file))
            .replace("\uFEFF", "")
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .toList();
    Matcher record = RECORD.matcher(lines.size() < 2 ? "" : lines.get(0));
    if (!record.matches()) {
      return null;
    }
    if (record.group(1) != null) {
      throw new IOException("it lists the segments of a WFDB record: run the headers of those");
    }
    // Two rows of numbers have the same form.
    if (!SIGNAL.matcher(lines.get(1)).matches() || lines.get(1).matches("[-+.\\deE\\s]*")) {
      return null;
    }
    int count = Integer.parseInt(record.group(2));
    if (count != lines.size() - 1) {
      throw new IOException("it counts " + count + " signals, but describes " + (lines.size() - 1));
    }
    List<Signal> signals = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      signals.add(signal(line));
    }
    Instant start = record.group(5) == null ? null : start(record.group(5));
    return new WfdbHeader(
        record.group(3) == null ? 250 : Cells.number(record.group(3)),
        record.group(4) == null ? 0 : Long.parseLong(record.group(4)),
        start,
        signals);
  }

  /** The time comes before the date, but some writers put it after, or spell the month. */
  private static @Nullable Instant start(String text) {
    Matcher date = Pattern.compile("(\\d\\d?)[/-](\\d\\d?|[A-Za-z]{3})[/-](\\d{4})").matcher(text);
    if (!date.find()) {
      return null;
    }
    int named =
        "janfebmaraprmayjunjulaugsepoctnovdec".indexOf(date.group(2).toLowerCase(Locale.ROOT));
    return Times.parse(
            "%s-%s-%s %s"
                .formatted(
                    date.group(3),
                    named < 0 ? date.group(2) : named / 3 + 1,
                    date.group(1),
                    date.replaceFirst("").strip()))
        .map(Times.Stamp::instant)
        .orElse(null);
  }

  private static Signal signal(String line) throws IOException {
    Matcher parts = SIGNAL.matcher(line);
    if (!parts.matches()) {
      throw new IOException(
          "\"" + line.substring(0, Math.min(80, line.length())) + "\" does not describe a signal");
    }
    // Some writers name the folder that they wrote to.
    String file = parts.group("file").replaceFirst("^([\\w-]+/)+", "");
    if (file.contains("/") || file.contains("\\")) {
      throw new IOException("its signal file " + file + " is not beside it");
    }
    long zero = whole(parts, "zero", 0);
    return new Signal(
        file,
        (int) whole(parts, "format", 0),
        (int) Math.max(1, whole(parts, "each", 1)),
        whole(parts, "skew", 0),
        whole(parts, "offset", 0),
        parts.group("gain") == null ? 0 : Cells.number(parts.group("gain")),
        whole(parts, "baseline", zero),
        Objects.toString(parts.group("unit"), "mV"),
        (int) whole(parts, "first", zero),
        parts.group("sum") == null ? null : whole(parts, "sum", 0),
        Objects.toString(parts.group("name"), ""));
  }

  private static long whole(Matcher parts, String group, long absent) {
    return parts.group(group) == null ? absent : Long.parseLong(parts.group(group));
  }
}
