package io.myolake.agent.profile;

import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.internal.Muscle;
import io.myolake.settings.Numbers;
import io.myolake.settings.Setting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One stream of a device.
 *
 * @param info whose attributes carry what processing needs to know of the sensor
 * @param columns the name of each channel's column in a table; empty if none are given
 */
public record StreamProfile(StreamInfo info, List<String> columns, Converter converter) {
  private static final List<String> KEYS =
      List.of(
          "name",
          "modality",
          "rate",
          "channels",
          "modules",
          "layout",
          "place",
          "side",
          "muscle",
          "unit",
          "columns",
          "bits",
          "signed",
          "scale",
          "offset",
          "range",
          "creep",
          "temperature-coefficient",
          "excitation",
          "settling",
          "calibration");

  /** The modality of each key that suits only one. */
  private static final Map<String, Modality> SPECIAL =
      Map.of(
          "creep",
          Modality.FMG,
          "temperature-coefficient",
          Modality.MMG,
          "excitation",
          Modality.EIM,
          "settling",
          Modality.EIM,
          "calibration",
          Modality.EIM);

  static StreamProfile of(Setting stream) {
    Modality modality = modality(stream);
    String name = stream.get("name").isSet() ? text(stream.get("name")) : modality.toString();
    if (!name.matches("[\\p{L}\\p{N}][\\p{L}\\p{N} _-]{0,63}")) {
      throw stream
          .get("name")
          .invalid(
              "it also names a file, so use up to 64 letters, digits, spaces, hyphens and underscores");
    }
    List<String> channels = channels(stream.get("channels"));
    List<String> columns = texts(stream.get("columns"));
    if (!columns.isEmpty() && columns.size() != channels.size()) {
      throw stream
          .get("columns")
          .invalid("must have a name for each of the " + channels.size() + " channels");
    }
    Converter converter = Converter.of(stream);
    Setting layout = stream.get("layout");
    Setting unit = stream.get("unit");
    StreamInfo info =
        new StreamInfo(
            name,
            modality,
            layout.isSet() ? layout.choice("layout", Layout.values()) : Layout.NONE,
            stream.get("rate").number(0.001, Limits.RATE),
            unit.isSet() ? text(unit) : stream.get("calibration").isSet() ? "ohm" : null,
            channels,
            attributes(stream, channels.size(), converter));
    return new StreamProfile(info, columns, converter);
  }

  /** In how many modules the channels of a profile's stream sit. Unless it says, each is one. */
  public static int modules(StreamInfo stream) {
    return Integer.parseInt(
        stream.attributes().getOrDefault("modules", String.valueOf(stream.channels().size())));
  }

  private static Modality modality(Setting stream) {
    Set<String> given = stream.entries("profile key", KEYS).keySet();
    stream.get("modality").text();
    Modality modality = stream.get("modality").choice("modality", Modality.values());
    for (String key : given) {
      if (SPECIAL.getOrDefault(key, modality) != modality) {
        throw stream.get(key).invalid("only a stream of " + SPECIAL.get(key) + " has it");
      }
    }
    return modality;
  }

  private static List<String> channels(Setting setting) {
    if (!setting.isList()) {
      return StreamInfo.numbered(setting.whole(1, Limits.CHANNELS));
    }
    List<String> names = texts(setting);
    if (names.isEmpty() || Set.copyOf(names).size() < names.size()) {
      throw setting.invalid("must be a number, or a list of different names");
    }
    return names;
  }

  private static Map<String, String> attributes(Setting stream, int channels, Converter converter) {
    Map<String, Double> facts = new HashMap<>();
    Setting modules = stream.get("modules");
    if (modules.isSet()) {
      if (channels % modules.whole(1, channels) != 0) {
        throw modules.invalid("must divide the " + channels + " channels");
      }
      facts.put("modules", modules.number(1, channels));
    }
    if (converter.hasRange()) {
      facts.put("minimum", converter.minimum());
      facts.put("maximum", converter.maximum());
    }
    if (stream.get("creep").isSet()) {
      facts.put("creep", stream.get("creep").number(0, 0.15));
    }
    if (stream.get("temperature-coefficient").isSet()) {
      facts.put("temperature-coefficient", stream.get("temperature-coefficient").number(-0.1, 0.1));
    }
    if (stream.get("settling").isSet()) {
      facts.put("settling", Numbers.seconds(stream.get("settling").length()));
    }
    if (!Double.isNaN(converter.excitation())) {
      facts.put("excitation", converter.excitation());
    }
    Map<String, String> attributes = new HashMap<>(mounting(stream, channels));
    facts.forEach((name, fact) -> attributes.put(name, Numbers.plain(fact)));
    return attributes;
  }

  private static Map<String, String> mounting(Setting stream, int channels) {
    Map<String, String> attributes = new HashMap<>();
    if (stream.get("place").isSet()) {
      attributes.put("place", text(stream.get("place")));
    }
    Setting muscle = stream.get("muscle");
    if (muscle.isSet()) {
      String listed = String.join(",", texts(muscle));
      if (!List.of(1, channels).contains(Muscle.listed(listed).size())) {
        throw muscle.invalid(
            "must be one name, or a list with a name or none for each of the "
                + channels
                + " channels");
      }
      attributes.put(Muscle.ATTRIBUTE, listed);
    }
    Setting side = stream.get("side");
    if (side.isSet()) {
      if (side.items().size() != 1 && side.items().size() != channels) {
        throw side.invalid(
            "must be left, right, or a list with one of left, right and none for each of the "
                + channels
                + " channels");
      }
      attributes.put(
          "side",
          side.items().stream()
              .map(item -> item.choice("side", new String[] {"left", "right", "none"}))
              .collect(Collectors.joining(",")));
    }
    return attributes;
  }

  static String text(Setting setting) {
    if (setting.text().length() > Limits.TEXT) {
      throw new IllegalArgumentException(
          "Invalid name of "
              + setting.text().length()
              + " characters: the limit is "
              + Limits.TEXT);
    }
    return setting.text();
  }

  static List<String> texts(Setting list) {
    return list.isSet() ? list.items().stream().map(StreamProfile::text).toList() : List.of();
  }
}
