package io.myolake.agent.command;

import io.myolake.agent.live.Situation;
import io.myolake.schemas.Mark;
import io.myolake.settings.Yaml;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The lines by which a running agent is steered, from the keyboard, standard input or its socket.
 */
final class ControlCommands implements Orders {
  static final String HELP =
      "label [TEXT], position [TEXT], event TEXT, session NAME, calibrate, status or stop";

  private final Situation situation;
  private final List<String> gestures;
  private final @Nullable Calibration calibration;
  private final Supplier<Map<String, Object>> status;
  private final Runnable stop;

  ControlCommands(
      Situation situation,
      List<String> gestures,
      @Nullable Calibration calibration,
      Supplier<Map<String, Object>> status,
      Runnable stop) {
    this.situation = situation;
    this.gestures = gestures;
    this.calibration = calibration;
    this.status = status;
    this.stop = stop;
  }

  /** 1 to 9 are for the gestures, and 0 for no label. */
  @Override
  public boolean isKey(int key) {
    return !gestures.isEmpty() && key >= '0' && key <= '0' + Math.min(9, gestures.size());
  }

  @Override
  public String obey(String line) {
    String[] words = line.strip().split("\\s+", 2);
    String text = words.length > 1 ? words[1] : null;
    try {
      if (words[0].length() == 1 && text == null && isKey(words[0].charAt(0))) {
        return set(
            Mark.LABEL, words[0].equals("0") ? null : gestures.get(words[0].charAt(0) - '1'));
      }
      switch (words[0].toLowerCase(Locale.ROOT)) {
        case Mark.LABEL, Mark.POSITION -> {
          return set(words[0].toLowerCase(Locale.ROOT), text);
        }
        case "status" -> {
          return Yaml.json(status.get());
        }
        case Mark.EVENT -> situation.event(Objects.toString(text, ""));
        case "session" -> situation.session(Objects.toString(text, ""));
        case "calibrate" ->
            Optional.ofNullable(calibration)
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            "Cannot calibrate: the agent was started without --gestures"))
                .start();
        case "stop" -> stop.run();
        default -> throw new IllegalArgumentException("Unknown order: use " + HELP);
      }
      return "ok";
    } catch (IllegalArgumentException e) {
      return "error: " + e.getMessage();
    }
  }

  private String set(String kind, @Nullable String value) {
    situation.set(kind, value);
    return value == null ? "no " + kind : kind + " " + value;
  }
}
