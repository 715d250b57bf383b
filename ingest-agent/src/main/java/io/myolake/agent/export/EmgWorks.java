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
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The exports of Delsys's EMGworks: a column of times before each channel, each at its own rate.
 */
final class EmgWorks extends Export {
  private static final String TIME = "(?i)X ?[\\[(]s[\\])].{0,4}";
  private static final Pattern LABEL =
      Pattern.compile(
          "(?i)\"?Label: (.*?) Sampling frequency: (\\S+) Number of points: (\\d{1,15}) (?:X )?start: (\\S+) Unit: ?(.*?) Domain Unit:.*");

  EmgWorks() {
    super("Label: [^\n]{0,300} Sampling frequency: |X ?[\\[(]s[\\])] *[,;\t]");
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    int heading =
        find(
            file,
            text,
            "the line of names, which starts with X[s]",
            row -> row.cell(0).matches(TIME));
    TextTable.Row names = text.head().get(heading);
    List<Matcher> labels =
        text.lines().subList(0, heading).stream()
            .filter(line -> line.length() < 2000)
            .map(LABEL::matcher)
            .filter(Matcher::matches)
            .toList();
    ExportLayout sheet = new ExportLayout(file, text, names.line(), names.cells().size());
    sheet.ragged = true;
    Contents contents = new Contents(sheet::open);
    contents.madeBy("delsys", Layout.NONE);
    List<Integer> columns =
        IntStream.range(0, sheet.width)
            .filter(column -> !names.cell(column).isEmpty() && !names.cell(column).matches(TIME))
            .boxed()
            .toList();
    sheet.padded = columns.stream().allMatch(column -> names.cell(column - 1).matches(TIME));
    if (!labels.isEmpty() && labels.size() != columns.size()) {
      throw file.invalid(
          "its header describes "
              + labels.size()
              + " channels, but its table has "
              + columns.size());
    }
    if (labels.stream().map(label -> label.group(4)).distinct().count() > 1) {
      file.warn("its channels state different starts, but all are taken to begin together");
    }
    int time = 0;
    for (int i = 0; i < columns.size(); i++) {
      int column = columns.get(i);
      time = names.cell(column - 1).matches(TIME) ? column - 1 : time;
      contents.add(
          labels.isEmpty()
              ? headed(column, names.cell(column), rate(sheet, time))
              : Channel.of(
                  column,
                  names.cell(column),
                  Cells.number(labels.get(i).group(2)),
                  ChannelKinds.unit(labels.get(i).group(5).strip())));
    }
    return contents;
  }
}
