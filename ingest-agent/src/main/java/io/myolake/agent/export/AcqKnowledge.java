package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.ChannelKinds;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import io.myolake.schemas.Layout;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The text of Biopac's AcqKnowledge: a line for each channel's name and one for its unit, the
 * columns' numbers, and each one's count of samples.
 */
final class AcqKnowledge extends Export {
  private static final String INTERVAL = "[\\d.,e+-]{1,30} ?[muµμ]?sec/sample";

  AcqKnowledge() {
    super("([^\n]{0,300}\n)?" + INTERVAL + "\\W*\n\\d+ channels?");
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    Map<Long, String> lines = new HashMap<>();
    IntStream.range(0, text.head().size())
        .forEach(
            i ->
                lines.put(
                    text.head().get(i).line(),
                    text.lines().get(i).replaceAll("^[\\s\"]+|[\\s\",;]+$", "")));
    int above =
        find(
            file,
            text,
            "the line that counts its channels",
            row -> lines.getOrDefault(row.line(), "").matches("(?i)\\d{1,4} channels?"));
    long base = text.head().get(above).line();
    int count = Integer.parseInt(lines.getOrDefault(base, "").replaceAll("\\D", ""));
    int heading =
        find(
            file,
            text,
            "the line CH1, CH2 and so on",
            row -> row.line() > base + 2L * count - 1 && column(row, "ch\\d+") >= 0);
    int first = column(text.head().get(heading), "ch\\d+");
    if (above == 0 || heading + 2 >= text.head().size()) {
      throw file.invalid("it holds no samples");
    }
    TextTable.Row next = text.head().get(heading + 1);
    // Under a column of times, the row of counts has an empty cell.
    boolean counted =
        first > 0
            ? next.cell(0).isEmpty()
            : IntStream.range(0, count)
                .allMatch(
                    i ->
                        next.cell(i).matches("\\d{2,}")
                            && Cells.number(next.cell(i)) >= text.head().size() - heading - 2);
    if (counted
        && IntStream.range(first, first + count)
            .anyMatch(
                i ->
                    !(Math.abs(Cells.number(next.cell(i)) - Cells.number(next.cell(first)))
                        <= 1))) {
      throw file.invalid(
          "its channels have different rates, which its text does not state. Save it as a MAT file, or resample them to one");
    }
    ExportLayout sheet =
        new ExportLayout(
            file, text, (counted ? next : text.head().get(heading)).line(), first + count);
    Contents contents = new Contents(sheet::open);
    contents.madeBy("biopac", Layout.NONE);
    double rate = rateOf(lines.getOrDefault(text.head().get(above - 1).line(), ""));
    // A blank line after each would double their distances.
    long step = above + 1 < heading && text.head().get(above + 1).line() == base + 2 ? 2 : 1;
    for (int i = 0; i < count; i++) {
      contents.add(
          Channel.of(
              first + i,
              lines.getOrDefault(base + step * (2L * i + 1), ""),
              rate,
              ChannelKinds.unit(lines.getOrDefault(base + step * (2L * i + 2), ""))));
    }
    return contents;
  }
}
