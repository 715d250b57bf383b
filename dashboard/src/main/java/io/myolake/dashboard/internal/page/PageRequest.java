package io.myolake.dashboard.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.RecordingId;
import io.myolake.settings.Numbers;
import java.net.URLDecoder;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The query of a request. */
public record PageRequest(Map<String, String> values) {
  private static final int LONGEST = 16_384;

  public static PageRequest of(@Nullable String rawQuery) {
    Map<String, String> values = new HashMap<>();
    if (rawQuery != null && rawQuery.length() > LONGEST) {
      throw RefusedRequestException.invalid(
          "Invalid address: longer than " + LONGEST + " characters");
    }
    for (String pair : requireNonNullElse(rawQuery, "").split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (parts.length == 2) {
        values.put(URLDecoder.decode(parts[0], UTF_8), URLDecoder.decode(parts[1], UTF_8));
      }
    }
    return new PageRequest(values);
  }

  Optional<String> optional(String name) {
    return Optional.ofNullable(values.get(name)).filter(text -> !text.isEmpty());
  }

  public String text(String name) {
    return optional(name)
        .orElseThrow(
            () ->
                RefusedRequestException.invalid(
                    "Missing " + name + " in the address: go on from the Study page"));
  }

  public double number(String name, double usual, double least, double most) {
    Optional<String> text = optional(name);
    double number =
        text.map(
                each ->
                    each.matches("-?\\d{1,15}(\\.\\d{1,20})?")
                        ? Double.parseDouble(each)
                        : Double.NaN)
            .orElse(usual);
    if (text.isPresent() && !(number >= least && number <= most)) {
      throw RefusedRequestException.invalid(
          "Invalid %s \"%s\" in the address: must be a number from %s to %s"
              .formatted(name, text.get(), Numbers.plain(least), Numbers.plain(most)));
    }
    return number;
  }

  /** The same from someone who may see one study alone. */
  public PageRequest limitedTo(String study) {
    if (!optional("study").orElse(study).equals(study)) {
      throw RefusedRequestException.invalid(
          "Cannot show that study: this token is for the study \"" + study + "\" only");
    }
    return with("study", study).with("only", study);
  }

  boolean isLimited() {
    return optional("only").isPresent();
  }

  boolean maySee(String study) {
    return optional("only").orElse(study).equals(study);
  }

  Optional<LocalDate> date(String name) {
    return optional(name)
        .map(
            day -> {
              try {
                if (day.matches("\\d{4}-.*")) {
                  return LocalDate.parse(day);
                }
              } catch (DateTimeParseException e) {
                // Refused below.
              }
              throw RefusedRequestException.invalid(
                  "Invalid "
                      + name
                      + " \""
                      + day
                      + "\" in the address: must be a date such as 2026-03-31");
            });
  }

  Subject subject() {
    return new Subject(text("study"), text("subject"));
  }

  public RecordingId recording() {
    try {
      return new RecordingId(text("study"), text("subject"), text("session"), text("recording"));
    } catch (IllegalArgumentException e) {
      throw RefusedRequestException.invalid(String.valueOf(e.getMessage()));
    }
  }

  public PageRequest with(String name, Object value) {
    Map<String, String> more = new HashMap<>(values);
    more.put(name, value.toString());
    return new PageRequest(more);
  }

  /** Puts the value of each {@code $name} into some SQL, as text. */
  String bind(String sql) {
    return Pattern.compile("\\$([a-z]+)")
        .matcher(sql)
        .replaceAll(name -> Matcher.quoteReplacement(Sql.literal(text(name.group(1)))));
  }
}
