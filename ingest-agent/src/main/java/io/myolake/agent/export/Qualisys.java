package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import io.myolake.agent.text.Times;
import java.io.IOException;

/**
 * The analog export of Qualisys Track Manager: lines of a key and its values, and then rows that
 * may begin with their number and time.
 */
final class Qualisys extends Export {
  Qualisys() {
    super("(FILE_VERSION[^\n]{0,50}\n)?NO_OF_SAMPLES\\W[^\n]{0,500}\nTOT_NO_OF_CHANNELS");
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    TextTable.Row names = keyed(text, "CHANNEL_NAMES");
    int count = filled(names) - 1;
    TextTable.Row first =
        text.head()
            .get(find(file, text, "samples", row -> !Double.isNaN(Cells.number(row.cell(0)))));
    double rate = Cells.number(keyed(text, "FREQUENCY").cell(1));
    int before = isNumberedAndTimed(text, first, rate) ? 2 : filled(first) - count;
    if (count < 1 || before < 0 || before > 2) {
      throw file.invalid("its CHANNEL_NAMES do not fit its columns");
    }
    if (keyed(text, "CHANNEL_FREQUENCIES").cells().stream()
        .map(Cells::number)
        .anyMatch(own -> Math.abs(own / rate - 1) > 1e-3)) {
      throw file.invalid(
          "its channels have different rates. Export those of each rate by themselves, or export C3D");
    }
    ExportLayout sheet = new ExportLayout(file, text, first.line() - 1, before + count);
    sheet.pace = before == 2 ? MissingRows.timed(0, 1 / rate, true) : MissingRows.STEADY;
    Contents contents = new Contents(sheet::open);
    contents.startsAsWritten(
        Times.parse(keyed(text, "TIME_STAMP").cell(1).replace(", ", " ")).orElse(null));
    for (int i = 0; i < count; i++) {
      contents.add(
          Channel.of(
              before + i, names.cell(i + 1), rate, keyed(text, "CHANNEL_UNITS").cell(i + 1)));
    }
    return contents;
  }

  /** The count of cells cannot tell, since the last channels may be empty. */
  private static boolean isNumberedAndTimed(TextFile text, TextTable.Row first, double rate) {
    return text.head().stream()
        .filter(row -> row.line() == first.line() + 1)
        .anyMatch(
            next ->
                Cells.number(next.cell(0)) - Cells.number(first.cell(0)) == 1
                    && Math.abs(
                            rate * (Cells.number(next.cell(1)) - Cells.number(first.cell(1))) - 1)
                        < 0.5);
  }
}
