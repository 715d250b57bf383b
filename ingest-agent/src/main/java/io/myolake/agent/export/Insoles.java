package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import java.io.IOException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The insoles of PhysioNet's gaitpdb, which have no header: seconds, 8 left and 8 right sensors in
 * newtons, and each foot's total. They are known by those totals.
 */
final class Insoles extends Export {
  private static final int SENSORS = 8;
  private static final int WIDTH = 2 * SENSORS + 3;
  private static final String NUMBER = "\\d{1,5}+(?:[.,]\\d{1,20}+)?(?:e[+-]?\\d\\d?)?";

  Insoles() {
    super(NUMBER + "(?:[\t,; ]{1,8}" + NUMBER + "){18}[\t,; ]?\n");
  }

  @Override
  @Nullable Contents read(Opening file, TextFile text) throws IOException {
    ExportLayout sheet = new ExportLayout(file, text, text.head().get(0).line() - 1, WIDTH);
    double[] times = sheet.numbers(0);
    double step = times.length < 2 ? 0 : times[1] - times[0];
    if (!(step > 0 && step < 0.1) || !hasTotals(sheet, 0) || !hasTotals(sheet, 1)) {
      return null;
    }
    Contents contents = new Contents(sheet::open);
    for (int column = 1; column <= 2 * SENSORS; column++) {
      String name = (column <= SENSORS ? "left" : "right") + ((column - 1) % SENSORS + 1);
      contents.add(
          Channel.of(column, name, Math.rint(1 / step), "N").measuring(Modality.FOOT_FORCE));
    }
    sheet.pace = MissingRows.timed(0, 1, true);
    contents.madeBy("insoles", Layout.NONE);
    return contents;
  }

  /** Nine rows in ten will do, since a line may be damaged. */
  private static boolean hasTotals(ExportLayout sheet, int foot) {
    long agreeing =
        sheet.head().stream()
            .filter(
                row ->
                    Math.abs(
                            Cells.number(row.cell(2 * SENSORS + 1 + foot))
                                - IntStream.rangeClosed(1, SENSORS)
                                    .mapToDouble(
                                        sensor -> Cells.number(row.cell(foot * SENSORS + sensor)))
                                    .sum())
                        < 0.1)
            .count();
    return agreeing >= 0.9 * sheet.head().size();
  }
}
