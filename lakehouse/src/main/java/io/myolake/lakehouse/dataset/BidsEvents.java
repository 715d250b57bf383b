package io.myolake.lakehouse.dataset;

import io.myolake.schemas.Block;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** The labels, positions, events and gaps of one stream, as the table of events of BIDS. */
final class BidsEvents {
  /** As MNE names samples that were not recorded. */
  private static final String MISSING = "BAD_ACQ_SKIP";

  private static final String GAP = "gap";

  /** What a spreadsheet would run, or a reader would take for no value. It gets an apostrophe. */
  private static final Pattern MISTAKABLE =
      Pattern.compile("(?s)(?![+-]?\\d+(\\.\\d+)?\\z)[=+\\-@' ].*|n/a");

  private final List<Run> runs = new ArrayList<>();
  private final Map<List<Object>, Run> latest = new HashMap<>();
  private long next;

  private static final class Run {
    final String kind;
    final String text;
    final int channel;
    final long first;
    long end;

    Run(String kind, String text, int channel, long first) {
      this.kind = kind;
      this.text = text;
      this.channel = channel;
      this.first = first;
    }
  }

  void add(Block block) {
    missing(next, block.firstSample() - next);
    next = block.endSample();
    block
        .gaps()
        .forEach(
            gap ->
                add(
                    GAP,
                    MISSING,
                    Objects.requireNonNullElse(gap.channel(), -1),
                    gap.firstSample(),
                    gap.samples(),
                    true));
    block
        .marks()
        .forEach(
            mark ->
                add(
                    mark.kind(),
                    mark.value(),
                    -1,
                    mark.firstSample(),
                    mark.samples(),
                    mark.firstSample() == block.firstSample()));
  }

  void missing(long first, long samples) {
    if (samples > 0) {
      add(GAP, MISSING, -1, first, samples, true);
    }
  }

  private void add(
      String kind, String text, int channel, long first, long samples, boolean mayGoOn) {
    List<Object> key = List.of(kind, text, channel);
    Run run = latest.get(key);
    if (run == null || run.end != first || !mayGoOn) {
      run = new Run(kind, text, channel, first);
      latest.put(key, run);
      runs.add(run);
    }
    run.end = first + samples;
  }

  /** Writes nothing if there are none. */
  void write(Path file, double rate, List<String> channels) throws IOException {
    if (runs.isEmpty()) {
      return;
    }
    runs.sort(Comparator.comparingLong(run -> run.first));
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("onset\tduration\ttrial_type\tkind\tchannel\n");
      for (Run run : runs) {
        out.write(
            String.join(
                    "\t",
                    seconds(run.first, rate),
                    seconds(run.end - run.first, rate),
                    cell(run.text),
                    cell(run.kind),
                    run.channel < 0 ? "n/a" : channels.get(run.channel))
                + "\n");
      }
    }
  }

  private static String seconds(long samples, double rate) {
    return BigDecimal.valueOf((double) samples / rate).stripTrailingZeros().toPlainString();
  }

  /** A line holds a row, so a control character becomes a space. */
  static String cell(String text) {
    String cell = text.replaceAll("\\p{Cntrl}", " ");
    cell = MISTAKABLE.matcher(cell).matches() ? "'" + cell : cell;
    return cell.contains("\"") ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }
}
