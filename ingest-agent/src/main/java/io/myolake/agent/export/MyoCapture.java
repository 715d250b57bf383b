package io.myolake.agent.export;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.TextFile;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Thalmic's Myo Data Capture: a file of EMG, and four of motion with the same number in their
 * names. Their stamps are times of arrival, and two samples of EMG share each.
 */
public final class MyoCapture extends Export {
  private static final Pattern NAME =
      Pattern.compile("(?i)(emg|accelerometer|gyro|orientation|orientationEuler)(-.*)");

  private record Companion(String file, String group, Modality modality, String unit) {}

  private static final List<Companion> COMPANIONS =
      List.of(
          new Companion("orientation", "1", Modality.ORIENTATION, ""),
          new Companion("accelerometer", "2", Modality.ACCEL, "g"),
          new Companion("gyro", "3", Modality.GYRO, "deg/s"),
          new Companion("orientationEuler", "euler", Modality.OTHER, "rad"));

  private static final Pattern OPENING =
      Pattern.compile("(?i)timestamp([,;\t ]+emg[1-8]){8}\\W*\n");

  MyoCapture() {
    super(OPENING.pattern());
  }

  /** The file of EMG to which one of motion belongs, or null. */
  public static @Nullable Path emgOf(Path file) {
    Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
    if (!name.matches() || name.group(1).equalsIgnoreCase("emg")) {
      return null;
    }
    Path emg = file.resolveSibling("emg" + name.group(2));
    try {
      return OPENING.matcher(TextFile.opening(emg, null)).lookingAt() ? emg : null;
    } catch (IOException e) {
      return null;
    }
  }

  @Override
  @Nullable Contents read(Opening file, TextFile text) throws IOException {
    double[] stamps = sheet(file, text).numbers(0);
    // Any other device may have these names.
    if (IntStream.range(1, stamps.length)
            .filter(i -> stamps[i] == stamps[i - 1] && secondsIn(stamps[i]) == 1e-6)
            .count()
        <= stamps.length / 3) {
      return null;
    }
    Map<String, ExportLayout> sheets = new HashMap<>();
    Contents contents =
        new Contents(
            channels -> requireNonNull(sheets.get(channels.get(0).group())).open(channels));
    contents.madeBy("myo", Layout.RING);
    sheets.put("", sheet(file, text));
    for (int column = 1; column <= 8; column++) {
      contents.add(
          Channel.of(column, text.head().get(0).cell(column), 200, "").clipping(-128, 127));
    }
    Matcher name = NAME.matcher(String.valueOf(file.path().getFileName()));
    for (Companion companion : name.matches() ? COMPANIONS : List.<Companion>of()) {
      Path path = file.path().resolveSibling(companion.file + name.group(2));
      if (Files.isRegularFile(path) && TextFile.opening(path, null).lines().count() > 1) {
        Opening own = file.beside(path);
        ExportLayout sheet =
            sheet(own, new TextFile(path, own.place(), 0, file.options(), file.warnings()));
        sheets.put(companion.group, sheet);
        for (int column = 1; column < sheet.width; column++) {
          contents.add(
              Channel.of(column, sheet.text.head().get(0).cell(column), 50, companion.unit)
                  .in(companion.group)
                  .measuring(companion.modality));
        }
      }
    }
    double start = sheets.values().stream().mapToDouble(MyoCapture::firstStamp).min().orElseThrow();
    sheets.values().forEach(sheet -> sheet.delay = (firstStamp(sheet) - start) / 1e6);
    contents.startsAt(epoch(start));
    return contents;
  }

  private static ExportLayout sheet(Opening file, TextFile text) {
    ExportLayout sheet = new ExportLayout(file, text, text.head().get(0).line(), text.width());
    sheet.pace = MissingRows.timed(0, 1e-6, false);
    return sheet;
  }

  private static double firstStamp(ExportLayout sheet) {
    return Arrays.stream(sheet.numbers(0))
        .filter(stamp -> epoch(stamp) != null)
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException(sheet.file.place() + " has no time stamps"));
  }
}
