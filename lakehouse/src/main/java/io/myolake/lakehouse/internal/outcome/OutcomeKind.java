package io.myolake.lakehouse.internal.outcome;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A built-in outcome.
 *
 * @param needs the input that it is made from, by which outcomes.sql finds the reason for its
 *     absence
 * @param unit null where that follows from the signal
 */
public record OutcomeKind(String name, String needs, @Nullable String unit, String definition) {
  public static final List<OutcomeKind> ALL = all();

  public static Optional<OutcomeKind> named(String name) {
    return ALL.stream().filter(kind -> kind.name.equals(name)).findFirst();
  }

  private static List<OutcomeKind> all() {
    List<OutcomeKind> all =
        new ArrayList<>(
            List.of(
                new OutcomeKind(
                    "wear_minutes", "wear", "min", "The time in which any device was worn"),
                new OutcomeKind(
                    "daytime_wear_minutes",
                    "clock",
                    "min",
                    "The same from 08:00 to 22:00, local time"),
                new OutcomeKind(
                    "quality_percent",
                    "wear",
                    "%",
                    "The share of the worn time in which a channel had no fault"),
                new OutcomeKind(
                    "contractions",
                    "contractions",
                    "count",
                    "Contractions that began while the EMG was worn"),
                new OutcomeKind("active_minutes", "contractions", "min", "The time within those"),
                new OutcomeKind(
                    "fatigue_slope",
                    "holds",
                    "Hz/s",
                    "The median, over long holds, of the slope of the median frequency")));
    addAmplitudesAndGait(all);
    addTremor(all);
    all.add(
        new OutcomeKind(
            "class_minutes", "model", "min", "The time in which a promoted model gave a class"));
    return List.copyOf(all);
  }

  private static void addAmplitudesAndGait(List<OutcomeKind> all) {
    for (int share : List.of(10, 50, 90)) {
      all.add(
          new OutcomeKind(
              "amplitude_p" + share,
              "reference",
              "% of reference",
              "The " + share + "th percentile of the normalised amplitude"));
    }
    all.addAll(
        List.of(
            new OutcomeKind(
                "muscular_rest_percent",
                "reference",
                "%",
                "The share of the time with a normalised amplitude under 0.5 %"),
            new OutcomeKind(
                "co_contraction",
                "pairs",
                "% of reference",
                "The mean of (lower / higher) × (lower + higher) of a pair's normalised amplitudes"),
            new OutcomeKind(
                "strides", "gait", "count", "The strides of both feet within walking bouts"),
            new OutcomeKind("walking_bouts", "gait", "count", "Walking bouts"),
            new OutcomeKind("walking_minutes", "gait", "min", "The time within those"),
            new OutcomeKind(
                "step_asymmetry",
                "feet",
                "%",
                "The mean over bouts of the left step time less the right, over their mean"),
            new OutcomeKind("swing_asymmetry", "feet", "%", "The same for swing time")));
    new TreeMap<>(
            Map.of(
                "",
                "all walking bouts",
                "_10_30s",
                "bouts of 10 to 30 s",
                "_over_30s",
                "bouts over 30 s",
                "_over_60s",
                "bouts over 60 s"))
        .forEach(
            (suffix, bouts) ->
                all.addAll(
                    List.of(
                        new OutcomeKind(
                            "cadence" + suffix,
                            "bouts",
                            "steps/min",
                            "The mean cadence of " + bouts),
                        new OutcomeKind(
                            "stride_time" + suffix,
                            "bouts",
                            "s",
                            "The mean stride time of " + bouts),
                        new OutcomeKind(
                            "stride_time_variation" + suffix,
                            "bouts",
                            "%",
                            "The mean, over "
                                + bouts
                                + ", of the stride time's standard deviation over its mean"))));
  }

  private static void addTremor(List<OutcomeKind> all) {
    all.add(
        new OutcomeKind(
            "tremor_percent",
            "rest",
            "%",
            "The share of a gyroscope's time at rest that has rest tremor"));
    new TreeMap<>(Map.of("median", "The median", "p90", "The 90th percentile"))
        .forEach(
            (suffix, words) ->
                all.addAll(
                    List.of(
                        new OutcomeKind(
                            "tremor_power_" + suffix,
                            "shaking",
                            null,
                            words + " of tremor power in a gyroscope's windows with rest tremor"),
                        new OutcomeKind(
                            "accel_tremor_power_" + suffix,
                            "accel",
                            null,
                            words + " of tremor power in all of an accelerometer's windows"),
                        new OutcomeKind(
                            "emg_tremor_power_" + suffix,
                            "envelope",
                            null,
                            words + " of tremor power in all windows of EMG's envelope"))));
  }

  /** A statement that makes the table kinds of all. */
  static String table() {
    return ALL.stream()
        .map(kind -> OutcomeSql.row(kind.name, kind.needs, kind.unit, kind.definition))
        .collect(
            Collectors.joining(
                ", ",
                "create temp table kinds as from (values ",
                ") t(outcome, needs, unit, definition);"));
  }
}
