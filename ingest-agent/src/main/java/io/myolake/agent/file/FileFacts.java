package io.myolake.agent.file;

import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.SignalColumns;
import io.myolake.agent.internal.StatedFacts;
import io.myolake.agent.internal.array.RawSamples;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.radio.Radio;
import io.myolake.agent.radio.Receiver;
import io.myolake.agent.radio.SigMf;
import io.myolake.agent.source.InputException;
import io.myolake.agent.source.Source;
import io.myolake.agent.text.TextOptions;
import io.myolake.agent.text.Times;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.settings.Setting;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The checked values of the {@link Key}s for one file. */
final class FileFacts {

  private static final String FIRST_SESSION = "1";

  /** A comma is a decimal mark unless it could part thousands, as in 1,000. */
  private static final Pattern RATE =
      Pattern.compile(
          "(?!\\d{1,3},\\d{3}(?!\\d))(\\+?\\d{1,9}(?:[.,]\\d*)?(?:e[+-]?\\d\\d?)?) ?(hz)?");

  private final Map<Key, String> values;
  private final Map<String, String> attributes;
  private final boolean markersAreLabels;
  private final RecordingId id;
  private final TextOptions options;
  private final Times.@Nullable Stamp start;
  private final boolean reference;
  private final @Nullable Profile profile;
  private final List<String> cues;
  private final @Nullable Format raw;

  /**
   * Throws IllegalArgumentException with what to change.
   *
   * @param profiles gives the profile that a name or a path stands for
   */
  FileFacts(
      String file,
      Map<Key, String> values,
      Map<String, String> attributes,
      Function<String, Profile> profiles) {
    this.values = values;
    this.attributes = StatedFacts.attributes(values, attributes);
    markersAreLabels =
        Setting.of(values.getOrDefault(Key.MARKERS, "events"))
            .choice("markers", new String[] {"events", "labels"})
            .equals("labels");
    values.forEach(
        (key, value) -> {
          if (value.isEmpty() || value.length() > Limits.TEXT) {
            throw new IllegalArgumentException(
                "Invalid " + key.column() + ": must have 1 to " + Limits.TEXT + " characters");
          }
        });
    id =
        new RecordingId(
            values.getOrDefault(Key.STUDY, RecordingId.DEFAULT_STUDY),
            values.getOrDefault(Key.SUBJECT, Key.UNKNOWN_SUBJECT),
            values.getOrDefault(Key.SESSION, FIRST_SESSION),
            values.getOrDefault(Key.RECORDING, file));
    options =
        new TextOptions(
            Modality.of(values.getOrDefault(Key.MODALITY, "emg")),
            Layout.of(values.getOrDefault(Key.LAYOUT, "none")),
            optional(Key.RATE, FileFacts::rate),
            values.get(Key.UNIT),
            values.get(Key.LABEL),
            values.get(Key.POSITION),
            optional(Key.LABEL_COLUMN, column -> column.replaceFirst("^(\\d+)[.,]0+$", "$1")),
            list(Key.IGNORE_COLUMNS),
            optional(Key.DECIMAL, FileFacts::decimalMark),
            optional(Key.ENCODING, FileFacts::encoding),
            List.of(),
            false,
            false);
    cues = list(Key.CUES);
    // A manifest may have had a column of channels for its own ends.
    raw =
        values.containsKey(Key.RAW)
            ? new RawSamples(values.get(Key.RAW), values.get(Key.CHANNELS))
            : null;
    profile = optional(Key.PROFILE, profiles);
    for (Key key :
        List.of(Key.RATE, Key.MODALITY, Key.LAYOUT, Key.UNIT, Key.RAW, Key.SIGNAL_COLUMNS)) {
      if (profile != null && values.containsKey(key)) {
        throw new IllegalArgumentException(
            "Invalid "
                + key.column()
                + " beside a profile: the profile states it for each stream, so leave it out");
      }
    }
    start = optional(Key.START, FileFacts::start);
    reference = isYes(values.getOrDefault(Key.REFERENCE, "false"));
  }

  private List<String> list(Key key) {
    return Arrays.stream(values.getOrDefault(key, "").split(",", -1))
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  List<String> cues() {
    return cues;
  }

  /** Whether a path is a folder that holds one recording, with a file for each stream. */
  boolean isRecording(Path path) throws IOException {
    return profile != null
        && profile.radio() == null
        && new DeviceFiles(profile, options).isRecording(path);
  }

  /** Opens what it describes, which starts at {@code modified} unless its start is known. */
  Source open(Path path, String place, Instant modified, Consumer<String> warnings)
      throws IOException {
    Radio radio = profile == null ? null : profile.radio();
    if (radio != null) {
      return SigMf.open(
          path,
          radio,
          recording(modified),
          new Receiver.Setup(place, options.label(), options.position(), warnings));
    }
    if (SigMf.isNamed(path)) {
      throw InputException.wrongCall(
          place,
          "Missing profile: radio samples need one that describes the beacons and the antennas, such as --profile beacon");
    }
    return profile == null
        ? Formats.open(
            new Opening(
                path,
                place,
                recording(modified),
                options,
                values.containsKey(Key.MODALITY) ? options.modality() : null,
                values.get(Key.VARIABLE),
                markersAreLabels,
                warnings),
            raw,
            new SignalColumns(list(Key.SIGNAL_COLUMNS)))
        : new DeviceFiles(profile, options).open(path, place, recording(modified), warnings);
  }

  boolean lacksZone() {
    return start != null && !start.hasZone() && !values.containsKey(Key.TIME_ZONE);
  }

  private Recording recording(Instant modified) {
    Recording undated =
        new Recording(
            id,
            modified,
            false,
            values.getOrDefault(Key.DEVICE, profile == null ? null : profile.name()),
            values.get(Key.PLACEMENT),
            reference,
            null,
            attributes);
    return start == null ? undated : start.startOf(undated);
  }

  private <T> @Nullable T optional(Key key, Function<String, T> parser) {
    String value = values.get(key);
    return value == null ? null : parser.apply(value);
  }

  private static double rate(String text) {
    Matcher matcher = RATE.matcher(text.toLowerCase(Locale.ROOT));
    double rate = matcher.matches() ? Double.parseDouble(matcher.group(1).replace(',', '.')) : 0;
    if (rate <= 0 || rate > Limits.RATE) {
      throw new IllegalArgumentException(
          "Invalid rate \""
              + text
              + "\": write the samples a second, such as 200 or 1259.259, above 0 and at most "
              + Limits.RATE);
    }
    return rate;
  }

  private static Times.Stamp start(String text) {
    return Times.parse(text)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Invalid start \""
                        + text
                        + "\": write it as ISO 8601, such as 2026-03-01T09:30:00Z"));
  }

  private static char decimalMark(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "point", "." -> '.';
      case "comma", "," -> ',';
      default ->
          throw new IllegalArgumentException(
              "Invalid decimal \"" + text + "\": use point or comma");
    };
  }

  static Charset encoding(String text) {
    try {
      return Charset.forName(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Unknown encoding \"" + text + "\": use a name such as windows-1251 or Shift_JIS", e);
    }
  }

  private static boolean isYes(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "y", "1", "x" -> true;
      case "false", "no", "n", "0" -> false;
      default ->
          throw new IllegalArgumentException(
              "Invalid reference \"" + text + "\": use true or false");
    };
  }
}
