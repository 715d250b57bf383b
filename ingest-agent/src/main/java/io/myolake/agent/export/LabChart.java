package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import io.myolake.agent.text.Times;
import io.myolake.schemas.Limits;
import java.io.IOException;
import java.time.Instant;

/**
 * The text of ADInstruments' LabChart: blocks that each have a header, with comments after their
 * rows.
 */
final class LabChart extends Export {
  /** The days from the start of Excel's count to 1970. */
  private static final double EPOCH_DAY = 25_569;

  LabChart() {
    super("Interval=\\s");
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    int first = find(file, text, "samples", row -> !row.cell(0).endsWith("="));
    TextTable.Row titles = keyed(text, "ChannelTitle=");
    int count = filled(titles) - 1;
    int width =
        (int)
            text.head().get(first).cells().stream()
                .takeWhile(cell -> !cell.startsWith("#") && !cell.isEmpty())
                .count();
    double rate = rateOf(keyed(text, "Interval=").cell(1));
    if (count < 1 || width < count || Double.isNaN(rate)) {
      throw file.invalid("its header lacks the Interval, or a ChannelTitle for each column");
    }
    ExportLayout sheet = new ExportLayout(file, text, text.head().get(first).line() - 1, width);
    sheet.between = cells -> Double.isNaN(cells.number(0)) && cells.text(0).endsWith("=");
    sheet.commented = true;
    Contents contents = new Contents(sheet::open);
    // A time and a date may stand before the channels.
    for (int i = 1; i <= count; i++) {
      String unit = keyed(text, "UnitName=").cell(i).replace("*", "");
      contents.add(
          Channel.of(
              width - count + i - 1,
              titles.cell(i),
              rate,
              unit.isEmpty()
                  ? keyed(text, "Range=").cell(i).replaceFirst("^[-+±\\d., ]*", "")
                  : unit));
    }
    double day = Cells.number(keyed(text, "ExcelDateTime=").cell(1));
    if (day > EPOCH_DAY && day < EPOCH_DAY + 50_000) {
      contents.startsAsWritten(
          new Times.Stamp(Instant.ofEpochMilli(Math.round((day - EPOCH_DAY) * 86_400e3)), false));
    }
    blocks(sheet, day);
    sheet.markers(contents, Channel.of(width - count, "", rate, ""));
    return contents;
  }

  /** A later block begins at its own time, or else right after the one before. */
  private static void blocks(ExportLayout sheet, double firstDay) throws IOException {
    int blocks = 0;
    try (Cells cells = sheet.text.open()) {
      while (cells.next()) {
        String key = sheet.between.test(cells) ? cells.text(0) : "";
        blocks += key.equalsIgnoreCase("Interval=") ? 1 : 0;
        if (key.matches("Interval=|ChannelTitle=|UnitName=")
            && !keyed(sheet.text, key).cells().equals(cells.texts())) {
          throw sheet.file.invalid(
              "its block at line "
                  + cells.line()
                  + " has another rate, unit or other channels than the first. Export each by itself");
        }
        if (key.equals("ExcelDateTime=")
            && Cells.number(cells.text(1)) > firstDay
            && sheet.resumptions.size() < Limits.ITEMS) {
          sheet.resumptions.put(cells.line(), (Cells.number(cells.text(1)) - firstDay) * 86_400);
        }
      }
    }
    if (blocks > sheet.resumptions.size() + 1) {
      sheet.file.warn(
          "it has "
              + blocks
              + " blocks, and does not say when each began, so they are joined without a gap");
    }
  }
}
