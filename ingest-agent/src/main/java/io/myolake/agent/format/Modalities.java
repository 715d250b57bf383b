package io.myolake.agent.format;

import io.myolake.schemas.Modality;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells what a channel measures from its name and its unit. */
public final class Modalities {
  private static final Pattern ELECTRIC =
      Pattern.compile(
          "|[munµμ]?v|(micro|milli)?volts?|counts?|bits?|adu|a\\.?u\\.?|no_units|n/a|none");

  /** The first that matches counts. */
  private static final List<Map.Entry<Pattern, Modality>> UNITS =
      List.of(
          rule("m?g|mm?/\\(?s(ec)?(\\^?2|²|/s)\\)?", Modality.ACCEL),
          rule("(°|deg(rees?)?|rad)/s(ec)?|dps", Modality.GYRO),
          rule("°c|deg(rees)? ?c(elsius)?\\*?", Modality.TEMPERATURE));

  private static final List<Map.Entry<Pattern, Modality>> NAMES =
      List.of(
          rule(words("status|trig(ger)?|sync|markers?|v?bat(t|tery)?|rssi"), Modality.OTHER),
          rule(words("envelope|rms"), Modality.EMG_ENVELOPE),
          rule(".*emg.*", Modality.EMG),
          rule(words("acc(el(erometer|eration)?)?[xyz]?|a[xyz]"), Modality.ACCEL),
          rule(words("gyro?(scope)?[xyz]?|g[xyz]"), Modality.GYRO),
          rule(words("temperature"), Modality.TEMPERATURE),
          rule(words("mmg"), Modality.MMG),
          rule(words("fmg"), Modality.FMG),
          rule(words("foot|insole"), Modality.FOOT_FORCE),
          rule(
              words(
                  "e[ceko]g|[hv]eog|eda|gsr|ppg|resp|mag[xyz]?|force|moment|torque|angles?|[fm][xyz]|[lr]oc|magnetometer|load ?cell|gonio(meter)?|pressure|spo2|pleth|heart ?rate|quat(ernion)?[wxyz]?|q[wxyz]|orientation|roll|pitch|yaw"),
              Modality.OTHER),
          // What a table's writer has noted in each row.
          rule(
              "(subject|subj|participant|patient|user|trial|rep|repetition|rerepetition|session|exercise|run|stimulus|restimulus|class|gesture|labels)?[ _]?(id|no|nr|num|number)|subject|participant|patient|trial|rep|(re)?repetition|session|exercise|(re)?stimulus|class|gesture|labels|age|sex|gender|temp|millis",
              Modality.OTHER));

  private Modalities() {}

  private static Map.Entry<Pattern, Modality> rule(String pattern, Modality modality) {
    return Map.entry(Pattern.compile(pattern), modality);
  }

  private static String words(String choices) {
    return ".*(?<![a-z])(" + choices + ")(?![a-z]).*";
  }

  /** Null for a voltage or a bare number whose name says nothing. */
  public static @Nullable Modality of(String name, String unit) {
    String measure = unit.toLowerCase(Locale.ROOT);
    Modality named = first(NAMES, name.toLowerCase(Locale.ROOT));
    if (ELECTRIC.matcher(measure).matches()) {
      return named;
    }
    if (named == Modality.MMG || named == Modality.FMG || named == Modality.FOOT_FORCE) {
      return named;
    }
    // An unknown unit does not stop a channel that is called EMG from being one.
    return Objects.requireNonNullElse(
        first(UNITS, measure), named == Modality.EMG ? named : Modality.OTHER);
  }

  private static @Nullable Modality first(List<Map.Entry<Pattern, Modality>> rules, String text) {
    return rules.stream()
        .filter(rule -> rule.getKey().matcher(text).matches())
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }
}
