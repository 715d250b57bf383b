package io.myolake.agent.internal.array;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextFile;
import io.myolake.agent.text.Times;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A BrainVision recording: a header, its binary samples, and its markers. */
public final class BrainVision implements Format {
  private static final int MOST_BYTES = 16 << 20;
  private static final Map<String, String> TYPES =
      Map.of("INT_16", "i2", "UINT_16", "u2", "INT_32", "i4", "IEEE_FLOAT_32", "f4");
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmssSSSSSS", Locale.ROOT);

  /** The header beside a file of samples or markers, or null. */
  public static @Nullable Path headerOf(Path file) {
    Path header =
        file.resolveSibling(
            String.valueOf(file.getFileName()).replaceFirst("\\.(eeg|vmrk|dat)$", ".vhdr"));
    return !header.equals(file) && Files.isRegularFile(header) ? header : null;
  }

  @Override
  public List<String> endings() {
    return List.of(".vhdr");
  }

  @Override
  public @Nullable Contents read(Opening file) throws IOException {
    if (!file.start(80).matches("(?s).{0,3}Brain ?Vision [-\\w ]*Header File.*")) {
      return null;
    }
    Map<String, String> keys = keys(file, file.path());
    String type = TYPES.get(keys.getOrDefault("binaryformat", "INT_16"));
    if (type == null
        || !keys.getOrDefault("dataformat", "").equalsIgnoreCase("BINARY")
        || !keys.getOrDefault("datatype", "TIMEDOMAIN").equalsIgnoreCase("TIMEDOMAIN")) {
      throw file.invalid(
          "of BrainVision's files, only those with binary samples over time are read. Export it as such");
    }
    Path data = beside(file, keys.getOrDefault("datafile", ""));
    if (!Files.isRegularFile(data)) {
      throw file.invalid("its file of samples, " + data.getFileName() + ", is missing");
    }
    long count = (long) Cells.number(keys.getOrDefault("numberofchannels", ""));
    double rate = 1e6 / Cells.number(keys.getOrDefault("samplinginterval", ""));
    ByteOrder order =
        keys.getOrDefault("usebigendianorder", "").equalsIgnoreCase("YES")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    Contents contents =
        SampleArray.contents(
            file,
            data,
            0,
            new NumberType(type.charAt(0), type.charAt(1) - '0', order),
            count,
            -1,
            keys.getOrDefault("dataorientation", "").equalsIgnoreCase("VECTORIZED"));
    for (int i = 0; i < count; i++) {
      List<String> fields = fields(keys.getOrDefault("ch" + (i + 1), ""));
      double resolution = fields.get(2).isEmpty() ? 1 : Cells.number(fields.get(2));
      if (Double.isNaN(resolution)) {
        throw file.invalid("the resolution of its channel " + (i + 1) + " is not a number");
      }
      contents.add(
          Channel.of(i, fields.get(0), rate, fields.get(3).isEmpty() ? "µV" : fields.get(3))
              .scaled(resolution, 0));
    }
    Path markers = beside(file, keys.getOrDefault("markerfile", ""));
    if (Files.isRegularFile(markers)) {
      keys(file, markers)
          .forEach(
              (key, value) -> {
                if (key.matches("mk\\d+")) {
                  mark(contents, file, fields(value), rate);
                }
              });
    } else if (!keys.getOrDefault("markerfile", "").isEmpty()) {
      file.warn("its file of markers, " + markers.getFileName() + ", is missing");
    }
    return contents;
  }

  /**
   * A marker has a type, a description, its first sample from 1, its length, a channel and a date.
   */
  private static void mark(Contents contents, Opening file, List<String> marker, double rate) {
    double sample = Cells.number(marker.get(2)) - 1;
    double length = Cells.number(marker.get(3));
    boolean segment = marker.get(0).equals("New Segment");
    if (segment && sample <= 0) {
      try {
        contents.startsAsWritten(
            new Times.Stamp(
                LocalDateTime.parse(marker.get(5), DATE).toInstant(ZoneOffset.UTC), false));
      } catch (DateTimeException e) {
        // Many files have no date, or one of zeros.
      }
      return;
    }
    if (segment) {
      file.warn(
          "the recording was paused at sample "
              + (long) sample
              + ". That is the event New Segment, and the time after it is too early");
    }
    contents.note(
        sample / rate,
        length > 1 ? length / rate : 0,
        marker.get(1).isEmpty() ? marker.get(0) : marker.get(1));
  }

  /**
   * Only its name counts, so that a header cannot lead to another folder. $b stands for the
   * header's own.
   */
  private static Path beside(Opening file, String name) {
    String own =
        name.replaceFirst("(?s).*[/\\\\]", "")
            .replaceAll("\\p{Cc}", "")
            .replace("$b", String.valueOf(file.path().getFileName()).replaceFirst("\\.[^.]*$", ""));
    return file.path().resolveSibling(own.isEmpty() ? "?" : own);
  }

  private static List<String> fields(String entry) {
    return Stream.of((entry + ",,,,,").split(",", 7))
        .map(field -> field.replace("\\1", ",").strip())
        .toList();
  }

  /** By their names in lower case. Of a name that several sections have, the first counts. */
  private static Map<String, String> keys(Opening file, Path path) throws IOException {
    if (Files.size(path) > MOST_BYTES) {
      throw file.invalid(path.getFileName() + " is over the limit of " + MOST_BYTES + " bytes");
    }
    Map<String, String> keys = new LinkedHashMap<>();
    TextFile.eachLine(
        path,
        file.options().encoding(),
        line -> {
          int sign = line.indexOf('=');
          if (sign > 0) {
            keys.putIfAbsent(
                line.substring(0, sign).strip().toLowerCase(Locale.ROOT),
                line.substring(sign + 1).strip());
          }
        });
    return keys;
  }
}
