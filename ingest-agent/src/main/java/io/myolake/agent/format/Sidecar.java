package io.myolake.agent.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myolake.agent.source.InputException;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.settings.Setting;
import io.myolake.settings.Yaml;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * What Myolake's own export of BIDS says of a BDF file beyond what that can hold: its names, exact
 * rate, scale and length, and whether its values also stand as doubles in the data set's
 * sourcedata.
 */
public final class Sidecar {
  private static final String KEY = "Myolake";
  private static final int VERSION = 1;
  private static final int LARGEST = 1 << 20;

  private final Path file;
  private final Map<?, ?> own;
  private final double rate;

  private Sidecar(Path file, Map<?, ?> own, double rate) {
    this.file = file;
    this.own = own;
    this.rate = rate;
  }

  /**
   * That of a file which is named as BIDS has it; empty if another program has written the file.
   */
  public static Optional<Sidecar> of(Path file) throws InputException {
    Path json =
        file.resolveSibling(String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", ".json"));
    try {
      if (!Files.isRegularFile(json)
          || Files.size(json) > LARGEST
          || !Files.readString(json, ISO_8859_1).matches("(?s).*\"" + KEY + "\"\\s*:.*")
          || !(Yaml.read(json) instanceof Map<?, ?> all && all.get(KEY) instanceof Map<?, ?> own)) {
        return Optional.empty();
      }
      Setting.of(own.get("version")).checkVersion("sidecars", VERSION);
      return Optional.of(new Sidecar(file, own, number(all.get("SamplingFrequency"))));
    } catch (IOException e) {
      throw InputException.unreadable(json.toString(), e);
    } catch (IllegalArgumentException e) {
      throw InputException.unreadable(json.toString(), String.valueOf(e.getMessage()));
    }
  }

  /** One of its texts, such as subject. */
  public Optional<String> text(String key) {
    return Optional.ofNullable(own.get(key)).map(String::valueOf);
  }

  private static double number(@Nullable Object value) {
    return Double.parseDouble(String.valueOf(value));
  }

  private Object ofChannel(String key, int channel, int channels) {
    if (own.get(key) instanceof List<?> list && list.size() == channels) {
      return list.get(channel);
    }
    throw new IllegalArgumentException(
        "its sidecar lacks \"" + key + "\" for each of its " + channels + " channels");
  }

  /** The contents as they were before the export. Closing them closes the file's. */
  public Contents restore(Contents read, Opening opening) {
    Path exact =
        file.toAbsolutePath()
            .resolveSibling(
                "../../../sourcedata/"
                    + String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", ".f64.gz"))
            .normalize();
    boolean doubles = text("sourcedata").orElse("").equals("true") && Files.isRegularFile(exact);
    if (!doubles && text("sourcedata").orElse("").equals("true")) {
      opening.warn(
          "its exact values in "
              + exact
              + " are missing, so it is read rounded to 24 bits, and with zeros in any gaps");
    }
    int count = read.channels.size();
    Contents contents =
        new Contents(
            channels -> cursor(read.opener.open(channels), channels, count, doubles ? exact : null),
            read);
    for (Channel stored : read.channels) {
      int i = stored.index();
      Channel channel =
          Channel.of(i, ofChannel("channels", i, count).toString(), rate, text("unit").orElse(""))
              .in(text("stream").orElse(""))
              .measuring(Modality.of(text("modality").orElse("emg")));
      channel =
          doubles
              ? channel
              : channel.scaled(
                  number(ofChannel("scale", i, count)), number(ofChannel("offset", i, count)));
      contents.add(
          own.containsKey("minimum") && own.containsKey("maximum")
              ? channel.clipping(number(own.get("minimum")), number(own.get("maximum")))
              : channel);
    }
    read.rejects.forEach(contents::reject);
    contents.start = read.start;
    contents.layout = Layout.of(text("layout").orElse("none"));
    contents.notesAreLabels = false;
    return contents;
  }

  /**
   * Ends before the last record's padding. The doubles stand in for the counts only while the two
   * agree.
   */
  private Cursor cursor(Cursor counts, List<Channel> channels, int count, @Nullable Path exact)
      throws IOException {
    long samples = (long) number(own.get("samples"));
    DataInputStream doubles =
        exact == null
            ? null
            : new DataInputStream(
                new BufferedInputStream(new GZIPInputStream(Files.newInputStream(exact), 1 << 16)));
    ByteBuffer instant = ByteBuffer.allocate(Double.BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
    double[] scale =
        channels.stream()
            .mapToDouble(channel -> number(ofChannel("scale", channel.index(), count)))
            .toArray();
    double[] offset =
        channels.stream()
            .mapToDouble(channel -> number(ofChannel("offset", channel.index(), count)))
            .toArray();
    return new Cursor() {
      private long next;

      @Override
      public boolean next(Row row) throws IOException {
        if (next++ >= samples || !counts.next(row)) {
          return false;
        }
        if (doubles != null) {
          doubles.readFully(instant.array());
          for (int i = 0; i < scale.length; i++) {
            double value = instant.getDouble(Double.BYTES * channels.get(i).index());
            if (Math.abs(value) < Float.MAX_VALUE
                && Math.abs(row.values[i] * scale[i] + offset[i] - value) > scale[i]) {
              throw new IOException(
                  "sample "
                      + (next - 1)
                      + " differs from that in "
                      + exact
                      + ". Remove that file if this one was changed on purpose");
            }
            row.values[i] = value;
          }
        }
        return true;
      }

      @Override
      public void close() throws IOException {
        try (counts) {
          if (doubles != null) {
            doubles.close();
          }
        }
      }
    };
  }
}
