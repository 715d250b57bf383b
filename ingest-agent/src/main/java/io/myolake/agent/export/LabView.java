package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.ChannelKinds;
import io.myolake.agent.source.InputException;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import java.io.IOException;
import java.util.regex.Pattern;

/**
 * LabVIEW's measurement files, .lvm. A header may come again before each segment, and a channel may
 * have its own column of times.
 */
final class LabView extends Export {
  private static final Pattern KEY =
      Pattern.compile(
          "(?i)\\*{3}.*|Channels|Samples|Date|Time|[XY]_\\w+|X0|Delta_X|Notes|Test_\\w+|UUT_\\w+");

  LabView() {
    super("LabVIEW Measurement");
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    TextTable.Row names =
        text.head()
            .get(
                find(
                    file,
                    text,
                    "the line of names, which starts with X_Value",
                    row -> row.cell(0).equalsIgnoreCase("X_Value")));
    int comments = column(names, "Comment");
    ExportLayout sheet =
        new ExportLayout(file, text, names.line(), comments < 0 ? filled(names) : comments);
    sheet.between = cells -> Double.isNaN(cells.number(0)) && KEY.matcher(cells.text(0)).matches();
    sheet.commented = true;
    sheet.ragged = true;
    Contents contents = new Contents(sheet::open);
    TextTable.Row steps = keyed(text, "Delta_X");
    Channel last = null;
    for (int column = 1, time = 0; column < sheet.width; column++) {
      if (names.cell(column).equalsIgnoreCase("X_Value")) {
        time = column;
      } else {
        last =
            Channel.of(
                column,
                names.cell(column),
                rate(sheet, time, Cells.number(steps.cell(column))),
                ChannelKinds.unit(keyed(text, "Y_Unit_Label").cell(column)));
        contents.add(last);
        sheet.pace = time == 0 ? MissingRows.timed(0, 1, true) : MissingRows.STEADY;
      }
    }
    if (last != null) {
      sheet.markers(contents, last);
    }
    return contents;
  }

  /**
   * The header's step has only six decimals, so the times are taken where they show that it is
   * rounded.
   */
  private static double rate(ExportLayout sheet, int column, double step) throws InputException {
    double[] times = sheet.numbers(column);
    if (times.length < 100 || !(times[1] > times[0])) {
      return step > 0 ? rateOf(step + " s") : sheet.file.givenRate();
    }
    double shown = rate(sheet, column);
    return !(step > 0) || (Math.abs(1 / shown - step) < 6e-7 && Math.abs(shown * step - 1) > 1e-5)
        ? shown
        : rateOf(step + " s");
  }
}
