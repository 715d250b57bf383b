package io.myolake.cli.internal;

import io.myolake.agent.text.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Dates, times and lengths of time in flags. */
public final class TimeFlags {
  private static final Pattern LENGTH = Pattern.compile("(\\d{1,6}) ?(s|min|h|d)");

  private TimeFlags() {}

  /** A time, or the start of a day in UTC. */
  public static Instant first(CommandSpec command, String flag, String text) {
    return Times.parse(text)
        .orElseThrow(
            () ->
                new ParameterException(
                    command.commandLine(),
                    "Invalid "
                        + flag
                        + " \""
                        + text
                        + "\": write it as ISO 8601, such as 2026-03-01 or 2026-03-01T09:30:00Z"))
        .instant();
  }

  /** A time, or the end of a day in UTC. */
  public static Instant last(CommandSpec command, String flag, String text) {
    return first(command, flag, text)
        .plus(text.matches("[\\d/-]+") ? Duration.ofDays(1).minusNanos(1) : Duration.ZERO);
  }

  public static Duration length(CommandSpec command, String flag, String text) {
    Matcher parts = LENGTH.matcher(text);
    if (!parts.matches()) {
      throw new ParameterException(
          command.commandLine(),
          "Invalid " + flag + " \"" + text + "\": write it such as 30s, 10min, 12h or 7d");
    }
    return Duration.of(
        Long.parseLong(parts.group(1)),
        switch (parts.group(2)) {
          case "s" -> ChronoUnit.SECONDS;
          case "min" -> ChronoUnit.MINUTES;
          case "h" -> ChronoUnit.HOURS;
          default -> ChronoUnit.DAYS;
        });
  }
}
