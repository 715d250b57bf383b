package io.myolake.agent.text;

import io.myolake.agent.source.InputException;
import io.myolake.schemas.Micros;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a column of times or of running numbers says: the rate, the start, and where rows are
 * missing. Only an evenly spaced column is believed; arrival times, which bunch up, are not.
 */
final class TimeColumn {
  private static final double EVEN_SHARE = 0.9;
  private static final double EVEN_SHARE_WITHOUT_UNIT = 0.99;
  private static final double RATE_TOLERANCE = 0.005;

  /** Bare times this close together are seconds: as milliseconds they would mean 10 kHz or more. */
  private static final double LONGEST_STEP_IN_SECONDS = 0.1;

  /** Seconds since 1970 in the years 2001 to 2100. */
  private static final double EPOCH_FROM = 1e9;

  private static final double EPOCH_TO = 4.1e9;

  private static final int[] CYCLES = {1 << 4, 1 << 8, 1 << 16};

  private final int column;
  private final char decimalMark;

  /** The distance between rows in the column's own unit, or NaN if it is not believed. */
  private double step = Double.NaN;

  private @Nullable Double rate;
  private Times.@Nullable Stamp start;
  private double trusted = Double.NaN;
  private double highest;
  private long rowsSinceTrusted;
  private long disordered;
  private final ClockChanges clocks;
  private final RoundedStamps rounding = new RoundedStamps();

  TimeColumn(
      List<NumberedLine> rows,
      TextDialect dialect,
      TableHeading heading,
      int column,
      @Nullable Double givenRate,
      @Nullable ZoneId zone) {
    this.column = column;
    clocks = new ClockChanges(zone);
    this.decimalMark = dialect.decimalMark();
    if (column == ColumnRoles.NONE) {
      return;
    }
    LineFields fields = dialect.fields();
    double[] times =
        rows.stream()
            .mapToDouble(
                row -> row.into(fields).count() == dialect.width() ? time(fields) : Double.NaN)
            .toArray();
    double[] steps =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (steps.length == 0) {
      return;
    }
    double median = steps[(steps.length - 1) / 2];
    double[] even =
        Arrays.stream(steps).filter(d -> d > 0.45 * median && d < 1.5 * median).toArray();
    int first =
        IntStream.range(0, times.length)
            .filter(i -> !Double.isNaN(times[i]))
            .findFirst()
            .orElseThrow();
    String name = heading.names().get(column) + " " + heading.units().get(column);
    double unit =
        rows.get(first).into(fields).isNumber(column) ? secondsIn(name, times[first], median) : 1;
    // Times without a unit cannot be checked against a rate, so they must be all but perfect.
    boolean doubtful = Double.isNaN(unit) && name.toLowerCase(Locale.ROOT).contains("time");
    double fitted =
        even.length == steps.length
                || (givenRate != null && Math.abs(givenRate * median * unit - 1) < RATE_TOLERANCE)
            ? Double.NaN
            : rounding.fit(times);
    if (!Double.isNaN(fitted)) {
      step = fitted;
      unit =
          Double.isNaN(unit) || median == 0
              ? rows.get(first).into(fields).isNumber(column)
                  ? secondsIn(name, times[first], fitted)
                  : 1
              : unit;
      rate =
          Double.isNaN(unit)
              ? null
              : simplest(
                  1 / (step * unit),
                  Math.min(RATE_TOLERANCE, 0.5 * rounding.grain() / (times.length * step)) + 1e-9);
    } else if (even.length
        >= (doubtful ? EVEN_SHARE_WITHOUT_UNIT : EVEN_SHARE) * steps.length - (doubtful ? 1 : 0)) {
      step = Arrays.stream(even).average().orElseThrow();
      // Rounding, in the file and to a double, blurs both ends of each unbroken run of rows.
      double spread = even[even.length - 1] - even[0] + Math.ulp(times[first]);
      double blur = spread * (times.length - even.length) / (step * even.length);
      rate =
          Double.isNaN(unit)
              ? null
              : simplest(1 / (step * unit), Math.min(blur, RATE_TOLERANCE) + 1e-9);
    }
    double seconds = (times[first] - (first == 0 ? 0 : first * median)) * unit;
    if (seconds >= EPOCH_FROM && seconds < EPOCH_TO) {
      // A number counts from 1970 in UTC.
      boolean zoned =
          Times.parse(rows.get(first).into(fields).text(column))
              .map(Times.Stamp::hasZone)
              .orElse(true);
      start = new Times.Stamp(Micros.after(Instant.EPOCH, seconds), zoned);
      if (!zoned) {
        clocks.follow();
      }
    }
  }

  /** The seconds in one unit of the column, or NaN if that is open to doubt. */
  private static double secondsIn(String name, double first, double step) {
    List<String> words = List.of(name.toLowerCase(Locale.ROOT).split("[^a-zµμ]+"));
    Map<Double, List<String>> units =
        Map.of(
            1.0,
            List.of("s", "sec", "seconds"),
            1e-3,
            List.of("ms", "msec", "millis", "milliseconds"),
            1e-6,
            List.of("us", "µs", "μs", "micros", "microseconds"),
            1e-9,
            List.of("ns"));
    for (Map.Entry<Double, List<String>> unit : units.entrySet()) {
      if (!Collections.disjoint(words, unit.getValue())) {
        return unit.getKey();
      }
    }
    for (double unit : units.keySet()) {
      if (first * unit >= EPOCH_FROM && first * unit < EPOCH_TO) {
        return unit;
      }
    }
    return step < LONGEST_STEP_IN_SECONDS ? 1 : Double.NaN;
  }

  /** The number with the fewest digits within a share of the value. */
  private static double simplest(double value, double tolerance) {
    for (int digits = 1; Double.isFinite(value) && digits < 12; digits++) {
      double rounded = BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue();
      if (Math.abs(rounded - value) <= tolerance * value) {
        return rounded;
      }
    }
    return value;
  }

  /** The rate to use: the one given, else the column's. */
  double settleRate(@Nullable Double given, String place, Consumer<String> warnings)
      throws InputException {
    boolean uneven = column != ColumnRoles.NONE && Double.isNaN(step);
    if (given == null) {
      if (rate == null) {
        String why =
            column == ColumnRoles.NONE
                ? ""
                : uneven ? " (its times are uneven)" : " (its time column has no unit)";
        throw InputException.wrongCall(
            place,
            "Missing rate"
                + why
                + ": give the samples a second with --rate, or in the manifest's rate column");
      }
      return rate;
    }
    if (uneven) {
      warnings.accept(
          place + ": its times are uneven, so rows are taken as evenly spaced at the given rate");
    } else if (rate != null && Math.abs(rate / given - 1) > RATE_TOLERANCE) {
      warnings.accept(
          place
              + ": its times suggest "
              + rate
              + " Hz, but the given rate of "
              + given
              + " Hz is used");
      step = Double.NaN;
    }
    return given;
  }

  /** The time of the first row, if the column holds dates. */
  Times.@Nullable Stamp start() {
    return start;
  }

  /** A row's time in the column's own unit, or NaN. */
  double time(LineFields row) {
    if (column == ColumnRoles.NONE) {
      return Double.NaN;
    }
    double number = row.number(column, decimalMark);
    return Double.isNaN(number) ? Times.seconds(row.text(column)) : number;
  }

  /**
   * Takes the next row, and gives the number of rows missing before it. A jump counts only if the
   * row after it goes on from there, so that one bad or late stamp makes no gap.
   *
   * @param writtenNext the time of the row after it, or NaN
   */
  long missingBefore(double written, double writtenNext) {
    rowsSinceTrusted++;
    if (Double.isNaN(step) || Double.isNaN(written)) {
      return 0;
    }
    double time = clocks.take(written);
    double following = time + clocks.until(writtenNext);
    if (rounding.explains(time, following, step)) {
      trusted = time;
      rowsSinceTrusted = 0;
      return 0;
    }
    long missing =
        Double.isNaN(trusted)
            ? 0
            : Math.round(unwrapped(time - trusted) / step - (double) rowsSinceTrusted);
    double onward = unwrapped(following - time) / step;
    boolean believed =
        missing == 0 || (missing > 0 ? !(onward < 0.45) : onward > 0.45 && onward < 1.5);
    disordered += missing < 0 || !believed ? 1 : 0;
    if (!believed) {
      return 0;
    }
    trusted = time;
    highest = Math.max(highest, time);
    rowsSinceTrusted = 0;
    return Math.max(0, missing);
  }

  /** A counter of 4, 8 or 16 bits that falls from near its top to near 0 has gone round. */
  private double unwrapped(double rise) {
    for (int cycle : CYCLES) {
      if (step == 1 && rise < -cycle / 2.0 && rise > -cycle && highest < cycle) {
        return rise + cycle;
      }
    }
    return rise;
  }

  boolean hasSkippedAnHour() {
    return clocks.isSuspected();
  }

  /** How many rows had a time that fits neither their place nor a gap. */
  long disordered() {
    return disordered;
  }
}
