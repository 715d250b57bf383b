package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import io.myolake.agent.text.Times;
import io.myolake.schemas.Layout;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The exports of Noraxon's myoRESEARCH. Their facts stand in two rows, or in older ones in two
 * columns. The subject's name and birth date among them are not read.
 */
final class Noraxon extends Export {
  private static final String TIME = "time(,s| \\(s\\))?";

  Noraxon() {
    super("type *[,;\t][^\n]{0,200}begin_time|Name *[,;\t][^\n]*\nFrequency *[,;\t]");
  }

  @Override
  @Nullable Contents read(Opening file, TextFile text) throws IOException {
    int heading = text.head().stream().map(row -> column(row, TIME)).toList().indexOf(0);
    if (heading < 0) {
      return null;
    }
    TextTable.Row names = text.head().get(heading);
    Map<String, String> facts = new HashMap<>();
    List<TextTable.Row> above = text.head().subList(0, heading);
    if (heading >= 2 && column(above.get(0), "begin_time") >= 0) {
      IntStream.range(0, above.get(0).cells().size())
          .forEach(
              i -> facts.put(above.get(0).cell(i).toLowerCase(Locale.ROOT), above.get(1).cell(i)));
    } else {
      above.forEach(row -> facts.put(row.cell(0).toLowerCase(Locale.ROOT), row.cell(1)));
    }
    double stated = Cells.number(facts.getOrDefault("frequency", ""));
    double rate = Double.isNaN(stated) ? file.givenRate() : stated;
    ExportLayout sheet = new ExportLayout(file, text, names.line(), text.width());
    sheet.pace = MissingRows.timed(0, 1, true);
    Contents contents = new Contents(sheet::open);
    contents.madeBy("noraxon", Layout.NONE);
    contents.startsAsWritten(
        Times.parse(facts.getOrDefault("measurement_date", facts.getOrDefault("date", "")))
            .orElse(null));
    int activity = column(names, "activity|activities");
    int marker = column(names, "markers?");
    int first = -1;
    for (int column = 1; column < names.cells().size(); column++) {
      String name = names.cell(column);
      if (column != activity && column != marker && !name.isEmpty()) {
        // A file of one signal names it among its facts.
        contents.add(
            facts.containsKey("units")
                ? Channel.of(
                    column,
                    name.equals("value") ? facts.getOrDefault("name", name) : name,
                    rate,
                    facts.get("units"))
                : headed(column, name, rate));
        first = first < 0 ? column : first;
      }
    }
    if (first >= 0) {
      sheet.markers(contents, Channel.of(first, "", rate, ""), activity, marker);
    }
    return contents;
  }
}
