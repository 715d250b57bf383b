package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import java.io.IOException;
import java.util.stream.IntStream;

/**
 * The recordings of OpenBCI's GUI: a counter, the channels in microvolts, an accelerometer, and
 * more.
 */
final class OpenBci extends Export {
  OpenBci() {
    super("%\\s*OpenBCI Raw");
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    int first = find(file, text, "samples", row -> !row.cell(0).startsWith("%"));
    TextTable.Row names = text.head().get(first);
    // One version writes a row of zeros in place of the names. No sample has a time of 0.
    boolean headed =
        names.cell(0).matches("(?i)sample ?index")
            || names.cells().stream().allMatch(cell -> Cells.number(cell) == 0);
    ExportLayout sheet =
        new ExportLayout(file, text, names.line() - (headed ? 0 : 1), text.width());
    long named = names.cells().stream().filter(name -> name.matches("(?i)EXG Channel.*")).count();
    double stated =
        named > 0
            ? (double) named
            : Cells.number(stated(text, "\"?%\\s*Number of channels\\s*=\\s*(\\d{1,3})"));
    int count =
        Double.isNaN(stated) ? sheet.width < 11 ? 4 : sheet.width < 20 ? 8 : 16 : (int) stated;
    if (Double.isNaN(stated)) {
      file.warn("it does not say how many channels it has, and its columns suggest " + count);
    }
    double statedRate = Cells.number(stated(text, "\"?%\\s*Sample Rate\\s*=\\s*([\\d.,]+)"));
    double rate = Double.isNaN(statedRate) ? file.givenRate() : statedRate;
    Contents contents =
        board(
            sheet,
            count,
            rate,
            named == 0 || column(names, "accel.*") == count + 1,
            column(names, "marker.*"),
            "openbci");
    sheet.held = count + 1;
    for (int column = 0; column < sheet.width; column++) {
      if (names.cell(column).matches("(?i)(analog|digital) channel.*")) {
        contents.add(
            Channel.of(column, names.cell(column), rate, "").in("aux").measuring(Modality.OTHER));
      }
    }
    return contents;
  }

  /** The columns that BrainFlow's files of these boards have too. */
  static Contents board(
      ExportLayout sheet, int count, double rate, boolean moves, int marker, String device)
      throws IOException {
    if (sheet.head().isEmpty() || count < 1 || sheet.width <= count) {
      throw sheet.file.invalid("it has no rows of " + count + " channels");
    }
    Contents contents = new Contents(sheet::open);
    contents.madeBy(device, Layout.NONE);
    TextTable.Row row = sheet.head().get(0);
    int time =
        IntStream.range(count + 1, sheet.width)
            .filter(column -> epoch(Cells.number(row.cell(column))) != null)
            .findFirst()
            .orElse(-1);
    if (time >= 0) {
      contents.startsAt(epoch(Cells.number(row.cell(time))));
      sheet.pace = MissingRows.timed(time, secondsIn(Cells.number(row.cell(time))), false);
    }
    // The Ganglion, with its 4 channels, counts in other ways.
    sheet.pace = count == 4 ? sheet.pace : sheet.pace.counting(sheet, 0, 256);
    for (int column = 1; column <= count; column++) {
      contents.add(Channel.of(column, "", rate, "uV").measuring(Modality.EMG));
    }
    for (int axis = 0; moves && axis < 3 && count + 3 < (time < 0 ? sheet.width : time); axis++) {
      contents.add(Channel.of(count + 1 + axis, "xyz".substring(axis, axis + 1), rate, "g"));
    }
    sheet.markers(contents, Channel.of(1, "", rate, ""), marker);
    return contents;
  }
}
