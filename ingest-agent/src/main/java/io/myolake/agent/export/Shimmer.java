package io.myolake.agent.export;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.TextTable;
import io.myolake.schemas.Layout;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The exports of Shimmer's Consensys, with rows of names and units, and of ShimmerCapture, with
 * rows of devices, names, kinds and units. The device's name holds its address, and is not kept.
 */
final class Shimmer extends Export {
  private static final String TIME = "(?i).*time_? ?stamp.*";

  /** The rate is this clock divided by a whole number. */
  private static final double CRYSTAL = 32768;

  Shimmer() {
    super(
        "[^\n]{0,200}_Timestamp[^\n]{0,30}_(UN)?CAL|[^\n]*\n[^\n]{0,200}Timestamp[^\n]*\n(RAW|CAL|UNCAL)[,;\t]");
  }

  @Override
  Contents read(Opening file, TextFile text) throws IOException {
    int heading = find(file, text, "a time stamp", row -> column(row, TIME) >= 0);
    boolean kinds =
        heading + 1 < text.head().size()
            && text.head().get(heading + 1).cell(0).matches("RAW|CAL|UNCAL");
    int last = heading + (kinds ? 2 : 1);
    if (last + 1 >= text.head().size()) {
      throw file.invalid("it holds no samples");
    }
    TextTable.Row names = text.head().get(heading);
    TextTable.Row units = text.head().get(last);
    int[] named =
        IntStream.range(0, names.cells().size())
            .filter(column -> !names.cell(column).isEmpty())
            .toArray();
    ExportLayout sheet = new ExportLayout(file, text, units.line(), named[named.length - 1] + 1);
    Contents contents = new Contents(sheet::open);
    contents.madeBy("shimmer", Layout.NONE);
    int[] stamps =
        Arrays.stream(named)
            .filter(
                column ->
                    names.cell(column).matches(TIME) && units.cell(column).matches("(?i)ms(ecs?)?"))
            .toArray();
    Arrays.stream(stamps)
        .mapToObj(column -> epoch(sheet.numbers(column)[0]))
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(contents::startsAt);
    // The system's stamp is the time of arrival.
    int time =
        Arrays.stream(stamps)
            .filter(column -> !names.cell(column).matches("(?i).*system.*"))
            .findFirst()
            .orElse(-1);
    double rate = time < 0 ? Double.NaN : rate(sheet.numbers(time));
    sheet.pace = Double.isNaN(rate) ? MissingRows.STEADY : MissingRows.timed(time, 1e-3, true);
    String device =
        kinds
            ? ""
            : names.cell(column(names, TIME)).replaceFirst("(?i)(system_)?time_? ?stamp.*", "");
    for (int column : named) {
      String name = names.cell(column);
      if (!name.matches(TIME)) {
        String own =
            name.startsWith(device)
                ? name.substring(device.length())
                : name.replaceFirst("(?i)^shimmer_\\p{XDigit}{4}_", "");
        String unit =
            units.cell(column).matches("(?i)no[_ ]units")
                ? ""
                : units.cell(column).replaceFirst("\\*$", "");
        contents.add(
            Channel.of(
                column,
                kinds ? own + " " + text.head().get(heading + 1).cell(column) : own,
                Double.isNaN(rate) ? file.givenRate() : rate,
                unit));
      }
    }
    return contents;
  }

  private static double rate(double[] millis) {
    double[] steps =
        IntStream.range(1, millis.length)
            .mapToDouble(i -> millis[i] - millis[i - 1])
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    double median = steps.length == 0 ? Double.NaN : steps[(steps.length - 1) / 2];
    double period =
        Arrays.stream(steps).filter(step -> step < 1.5 * median).average().orElse(Double.NaN)
            / 1000;
    double ticks = Math.rint(period * CRYSTAL);
    return Math.abs(ticks / (period * CRYSTAL) - 1) < 2e-3 ? CRYSTAL / ticks : 1 / period;
  }
}
