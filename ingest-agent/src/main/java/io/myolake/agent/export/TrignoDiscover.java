package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import io.myolake.agent.text.Times;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The exports of Delsys's Trigno Discover: rows of sensors, channels and rates, and markers at the
 * side.
 */
final class TrignoDiscover extends Export {
  private static final String RATE = "-?[\\d.,]+ Hz";
  private static final Pattern DATE =
      Pattern.compile(
          "(?i)(\\d\\d?)([/.-])(\\d\\d?)\\2(\\d{4}) (\\d\\d?)(:\\d\\d:\\d\\d) ?([AP]M)?");

  TrignoDiscover() {
    super("Application:\\W+Trigno Discover");
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    int index = find(file, text, "the line of rates", row -> column(row, RATE) >= 0);
    if (index < 4) {
      throw file.invalid("it lacks the lines of sensors and channels");
    }
    TextTable.Row sensors = text.head().get(index - 3);
    TextTable.Row names = text.head().get(index - 1);
    TextTable.Row rates = text.head().get(index);
    TextTable.Row last =
        index + 1 < text.head().size() && column(text.head().get(index + 1), "-?[\\d.,E-]+ s") >= 0
            ? text.head().get(index + 1)
            : rates;
    // Markers and analyses stand to the right of the channels.
    ExportLayout sheet = new ExportLayout(file, text, last.line(), Limits.ITEMS);
    sheet.ragged = true;
    Contents contents = new Contents(sheet::open);
    contents.madeBy("delsys", Layout.NONE);
    List<String> irregular = new ArrayList<>();
    String sensor = "";
    for (int column = 0; column < names.cells().size(); column++) {
      // The number in brackets is the sensor's serial number.
      sensor =
          sensors.cell(column).isEmpty()
              ? sensor
              : sensors.cell(column).replaceFirst("\\s*\\(\\d+\\)$", "");
      double rate = Cells.number(rates.cell(column).replaceFirst("(?i)Hz$", ""));
      if (names.cell(column).isEmpty() || names.cell(column).matches("(?i).*Time Series.*")) {
        continue;
      }
      Channel own = headed(column, names.cell(column), rate);
      if (rate > 0) {
        contents.add(
            Channel.of(column, sensor + ": " + own.name(), rate, own.unit())
                .measuring(own.modality()));
      } else {
        irregular.add(own.name());
      }
    }
    if (!irregular.isEmpty()) {
      file.warn(
          "left out "
              + irregular.get(0)
              + (irregular.size() > 1 ? " and " + (irregular.size() - 1) + " more" : "")
              + ", which has no rate");
    }
    markers(sheet, contents, column(last, "Label"), column(last, "Time \\(s\\)"));
    contents.startsAsWritten(
        file.described().startKnown()
            ? null
            : start(file, stated(text, "\"?Date/Time:\\W+(\\d[^,;\t\"]*)")));
    return contents;
  }

  private static void markers(ExportLayout sheet, Contents contents, int label, int time)
      throws IOException {
    try (Cells cells = sheet.text.open()) {
      while (label >= 0
          && cells.next()
          && (cells.line() <= sheet.heading || !Double.isNaN(cells.number(time)))) {
        if (cells.line() > sheet.heading) {
          contents.note(cells.number(time), 0, cells.text(label));
        }
      }
    }
  }

  /** The date is written as the computer's region has it. */
  private static Times.@Nullable Stamp start(Opening file, String text) {
    Matcher date = DATE.matcher(text);
    String iso = text;
    if (date.matches()) {
      int first = Integer.parseInt(date.group(1));
      int second = Integer.parseInt(date.group(3));
      String half = date.group(7);
      boolean monthFirst = second > 12 || (first <= 12 && half != null);
      if (first <= 12 && second <= 12 && first != second && !date.group(2).equals(".")) {
        file.warn(
            "its date "
                + text
                + " is read with the "
                + (monthFirst ? "month" : "day")
                + " first. If that is wrong, give --start");
      }
      int hour = Integer.parseInt(date.group(5));
      iso =
          "%s-%d-%d %d%s"
              .formatted(
                  date.group(4),
                  monthFirst ? first : second,
                  monthFirst ? second : first,
                  half == null ? hour : hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0),
                  date.group(6));
    }
    return Times.parse(iso).orElse(null);
  }
}
