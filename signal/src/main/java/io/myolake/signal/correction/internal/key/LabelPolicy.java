package io.myolake.signal.correction.internal.key;

import io.myolake.settings.Setting;
import java.util.Locale;

/** Which labels correction may use outside the reference session. */
public final class LabelPolicy {
  public static final String ALL = "all";
  public static final String REFERENCE = "reference";
  public static final String FORMS = "all, reference, rounds:N, recording:PATTERN";
  private static final String ROUNDS = "rounds:";
  private static final String RECORDING = "recording:";
  private static final int LONGEST = 200;

  private final String text;
  private final int rounds;

  /** Takes what {@link #read} gives. */
  public LabelPolicy(String text) {
    this.text = text;
    rounds =
        text.startsWith(ROUNDS)
            ? Integer.parseInt(text.substring(ROUNDS.length()))
            : text.equals(REFERENCE) ? 0 : Integer.MAX_VALUE;
  }

  /** The setting in its one spelling. */
  public static String read(Setting setting) {
    String text = setting.text();
    String word = text.toLowerCase(Locale.ROOT);
    if (word.equals("none")) {
      return REFERENCE;
    }
    if (word.matches(ALL + "|" + REFERENCE + "|" + ROUNDS + "[1-9]\\d{0,2}")) {
      return word;
    }
    if (text.startsWith(RECORDING) && !text.equals(RECORDING) && text.length() <= LONGEST) {
      return text;
    }
    throw setting.invalid(
        "use all, reference, rounds:N with N from 1 to 999, or recording:PATTERN such as recording:*calibration*");
  }

  /** Whether only the first runs of each label count. */
  public boolean countsRounds() {
    return rounds > 0 && rounds < Integer.MAX_VALUE;
  }

  /** Whether a label may be used in a run of it, counted from 1 in its session. */
  public boolean allowsRun(int run) {
    return run <= rounds;
  }

  /** Whether a recording's labels may be used. In a pattern, * stands for any text. */
  public boolean allowsRecording(String name) {
    if (!text.startsWith(RECORDING)) {
      return true;
    }
    String[] parts = text.substring(RECORDING.length()).split("\\*", -1);
    int last = parts.length - 1;
    if (last == 0) {
      return name.equals(parts[0]);
    }
    int from = name.startsWith(parts[0]) ? parts[0].length() : -1;
    for (int i = 1; i < last && from >= 0; i++) {
      int found = name.indexOf(parts[i], from);
      from = found < 0 ? -1 : found + parts[i].length();
    }
    return from >= 0 && name.substring(from).endsWith(parts[last]);
  }

  @Override
  public String toString() {
    return text;
  }
}
