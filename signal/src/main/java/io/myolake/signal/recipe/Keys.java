package io.myolake.signal.recipe;

import io.myolake.settings.Parameter;
import io.myolake.settings.Setting;
import io.myolake.signal.contraction.Detection;
import io.myolake.signal.correction.internal.key.LabelPolicy;
import io.myolake.signal.correction.internal.key.TemplateName;
import io.myolake.signal.filter.Mains;
import io.myolake.signal.gait.Rule;
import io.myolake.signal.quality.Inspector;
import io.myolake.signal.tracking.Tracker;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The keys of a recipe, other than those of filters and features. */
public final class Keys {
  static final String VERSION = "version";
  static final String FILTERS = "filters";
  static final String FEATURES = "features";
  static final String MODALITIES = "modalities";
  static final String CONTRACTIONS = "contractions";
  static final String QUALITY = "quality";
  static final String GAIT = "gait";
  static final String TRACKING = "tracking";

  static final Parameter<Duration> WINDOW =
      Parameter.length("window", "The length of a window").byDefault(Duration.ofMillis(200));
  static final Parameter<Duration> STEP =
      Parameter.length("step", "The distance between windows").byDefault(Duration.ofMillis(50));
  static final Parameter<Mains> MAINS =
      Parameter.choice("mains", Mains.values(), "The frequency of the power grid, in Hz")
          .byDefault(Mains.AUTO);
  static final Parameter<CorrectionMode> CORRECTION =
      Parameter.choice(
              "correction",
              CorrectionMode.values(),
              "Whether features are corrected for drift and limb position; session fits on a whole session")
          .byDefault(CorrectionMode.AUTO);
  static final Parameter<String> CORRECTION_LABELS =
      Parameter.of(
              "correction-labels",
              LabelPolicy.FORMS,
              "Which labels correction may use outside the reference session",
              LabelPolicy::read)
          .byDefault(LabelPolicy.ALL);
  static final Parameter<String> TEMPLATE =
      Parameter.of(
              "template",
              "none, NAME or NAME@VERSION",
              "The template to which all subjects are corrected, in place of their own references",
              TemplateName::read)
          .byDefault(TemplateName.NONE);

  static final Parameter<Boolean> TREMOR =
      Parameter.of(
              "tremor",
              "true, false",
              "Whether tremor is measured in gyroscopes, accelerometers and EMG",
              Setting::truth)
          .byDefault(false);

  private Keys() {}

  /** The keys at the top, under "", and those of each section, under its name. */
  public static Map<String, List<Parameter<?>>> bySection() {
    Map<String, List<Parameter<?>>> sections = new LinkedHashMap<>();
    sections.put("", List.of(WINDOW, STEP, MAINS, CORRECTION, CORRECTION_LABELS, TEMPLATE, TREMOR));
    sections.put(CONTRACTIONS, Detection.KEYS);
    sections.put(QUALITY, Inspector.KEYS);
    sections.put(GAIT, Rule.KEYS);
    sections.put(TRACKING, Tracker.KEYS);
    return sections;
  }
}
