package io.myolake.signal.correction.internal.key;

import io.myolake.settings.Setting;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a recipe names a template: NAME, NAME@VERSION, or NAME@VERSION=GESTURES. The last form holds
 * the template itself, so that a recipe's id covers it and processing needs no lookup.
 *
 * @param version null for the latest
 * @param gestures in Base64; null until the home has filled them in
 */
public record TemplateName(String name, @Nullable Integer version, @Nullable String gestures) {
  public static final String NONE = "none";
  public static final String RULE =
      "a template's name has 1 to 64 letters, digits, dots, dashes and underscores, and is not none";
  private static final String NAME = "[A-Za-z0-9][A-Za-z0-9._-]{0,63}";
  private static final Pattern FORM =
      Pattern.compile("(" + NAME + ")(?:@([1-9]\\d{0,5})(?:=([A-Za-z0-9+/]+))?)?");

  public static boolean isValid(String name) {
    return name.matches(NAME) && !name.equals(NONE);
  }

  /** The setting, if it has one of the forms. */
  public static String read(Setting setting) {
    if (!FORM.matcher(setting.text()).matches()) {
      throw setting.invalid(RULE);
    }
    return setting.text();
  }

  /** Takes what {@link #read} gives; empty for none. */
  public static Optional<TemplateName> of(String text) {
    Matcher parts = FORM.matcher(text);
    return text.equals(NONE) || !parts.matches()
        ? Optional.empty()
        : Optional.of(
            new TemplateName(
                parts.group(1),
                parts.group(2) == null ? null : Integer.valueOf(parts.group(2)),
                parts.group(3)));
  }

  /** As a recipe has it. */
  public String setting() {
    return this + (gestures == null ? "" : "=" + gestures);
  }

  /** As people read it, without the gestures. */
  @Override
  public String toString() {
    return name + (version == null ? "" : "@" + version);
  }
}
