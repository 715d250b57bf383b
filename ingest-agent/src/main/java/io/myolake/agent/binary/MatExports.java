package io.myolake.agent.binary;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Cursor;
import io.myolake.agent.format.Opening;
import io.myolake.agent.source.InputException;
import io.myolake.agent.text.Times;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Modality;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The MAT files that makers' programs write, each known by the names of its variables. */
final class MatExports {
  /** MATLAB's number of 1 January 1970. */
  private static final double EPOCH_DAY = 719_529;

  private final Opening file;
  private final MatContent content;
  private final MatChannels channels = new MatChannels();
  private final Contents contents;

  private MatExports(Opening file, MatContent content, Closeable resource) {
    this.file = file;
    this.content = content;
    contents = new Contents(channels::open, resource);
  }

  /** Null if it is none of them. */
  static @Nullable Contents read(Opening file, MatContent content, Closeable resource)
      throws IOException {
    MatExports export = new MatExports(file, content, resource);
    List<String> waveforms =
        content.matrices.stream()
            .map(MatVariable::name)
            .filter(name -> name.endsWith(".values"))
            .map(name -> name.replaceFirst("values$", ""))
            .limit(Limits.CHANNELS)
            .filter(prefix -> content.has(prefix + "interval", prefix + "title"))
            .toList();
    if (content.has("data", "datastart", "dataend", "samplerate")) {
      export.labChart();
    } else if (content.has("data", "isi", "isi_units")) {
      export.acqKnowledge();
    } else if (content.has("Data", "Fs", "Channels")) {
      export.delsys();
    } else if (content.has("Data", "SamplingFrequency")) {
      export.otBioLab();
    } else if (!waveforms.isEmpty()) {
      export.spike2(waveforms);
    } else {
      return null;
    }
    return export.contents;
  }

  private MatVariable signal(String name) throws InputException {
    MatVariable matrix = content.matrix(name);
    if (matrix == null || matrix.channels() > Limits.CHANNELS) {
      throw file.invalid(
          "its variable " + name + " is no matrix of up to " + Limits.CHANNELS + " channels");
    }
    return matrix;
  }

  private Channel whole(
      MatVariable matrix, int channel, long samples, String name, double rate, String unit) {
    return Channel.of(
        channels.add(matrix, channel, List.of(new MatChannels.Piece(0, samples, Double.NaN, 1, 0))),
        name,
        rate,
        unit);
  }

  private void acqKnowledge() throws IOException {
    MatVariable data = signal("data");
    String unit = content.text("isi_units", 0).toLowerCase(Locale.ROOT);
    double second =
        unit.matches("ms(ec)?|milli.*")
            ? 1e3
            : unit.matches("[uµμ]s(ec)?|micro.*") ? 1e6 : unit.matches("s|sec.*") ? 1 : Double.NaN;
    if (Double.isNaN(second)) {
      throw file.invalid("its isi_units, \"" + unit + "\", is no unit of time");
    }
    contents.madeBy("biopac", Layout.NONE);
    for (int i = 0; i < data.channels(); i++) {
      contents.add(
          whole(
              data,
              i,
              data.samples(),
              content.text("labels", i),
              second / content.number("isi", 0),
              content.text("units", i)));
    }
  }

  /** Each description ends with its unit in square brackets. */
  private void otBioLab() throws IOException {
    MatVariable data = signal("Data");
    double rate = content.number("SamplingFrequency", 0);
    for (int i = 0; i < data.channels(); i++) {
      String description = content.text("Description", i);
      int unit = description.endsWith("]") ? description.lastIndexOf('[') : -1;
      Channel channel =
          whole(
              data,
              i,
              data.samples(),
              unit < 0 ? description : description.substring(0, unit).strip(),
              rate,
              unit < 0 ? "" : description.substring(unit + 1, description.length() - 1).strip());
      contents.add(
          description.matches(
                  "(?is).*(decomposition|\\baux\\b|performed path|acquired data|\\bramp\\b|\\bbuffer\\b).*")
              ? channel.measuring(Modality.OTHER)
              : channel);
    }
  }

  /** A row of a slower channel is padded, and so is that of its times. */
  private void delsys() throws IOException {
    MatVariable data = signal("Data");
    MatVariable times = content.matrix("Time");
    double[] rates = content.numbers("Fs");
    double fastest = Arrays.stream(rates).max().orElse(1);
    contents.madeBy("delsys", Layout.NONE);
    for (int i = 0; i < data.channels(); i++) {
      double rate = MatContent.at(rates, rates.length == 1 ? 0 : i);
      long samples =
          times != null && times.rows() == data.rows() && times.columns() == data.columns()
              ? rising(times, i)
              : (long)
                  Math.min((double) data.samples(), Math.rint(data.samples() * rate / fastest));
      contents.add(whole(data, i, samples, content.text("Channels", i), rate, ""));
    }
  }

  private static long rising(MatVariable times, int channel) throws IOException {
    long count = 0;
    try (Cursor cursor = times.open(new int[] {channel})) {
      Cursor.Row row = new Cursor.Row(1);
      for (double before = Double.NEGATIVE_INFINITY;
          row.advance(cursor) && row.values[0] > before;
          before = row.values[0]) {
        count++;
      }
    }
    return count;
  }

  /** A structure for each channel. One of events has times and no values. */
  private void spike2(List<String> waveforms) throws IOException {
    double origin = Double.POSITIVE_INFINITY;
    for (String prefix : waveforms) {
      origin = Math.min(origin, start(prefix));
    }
    for (String prefix : waveforms) {
      MatVariable values = signal(prefix + "values");
      double interval = content.number(prefix + "interval", 0);
      // One converter takes the channels in turn, so they start a fraction of a sample apart.
      double delay = start(prefix) - origin < interval ? Double.NaN : start(prefix) - origin;
      if (values.channels() > 1) {
        file.warn(
            "left out " + content.text(prefix + "title", 0) + ", which holds the shapes of spikes");
        continue;
      }
      Channel channel =
          Channel.of(
                  channels.add(
                      values, 0, List.of(new MatChannels.Piece(0, values.samples(), delay, 1, 0))),
                  content.text(prefix + "title", 0),
                  rounded(1 / interval),
                  content.text(prefix + "units", 0))
              .in(Double.isNaN(delay) ? "" : String.valueOf(Math.round(1e3 * delay)));
      contents.add(
          content.counts.contains(prefix + "values")
              ? channel.scaled(
                  content.number(prefix + "scale", 0), content.number(prefix + "offset", 0))
              : channel);
    }
    for (MatVariable matrix : content.matrices) {
      String prefix = matrix.name().replaceFirst("times$", "");
      if (matrix.word().equals("times")
          && content.has(prefix + "title")
          && !content.has(prefix + "values")) {
        for (double time : content.numbers(matrix.name())) {
          contents.note(time - origin, 0, content.text(prefix + "title", 0));
        }
      }
    }
  }

  private double start(String prefix) throws IOException {
    return content.has(prefix + "start") ? content.number(prefix + "start", 0) : 0;
  }

  private static double rounded(double rate) {
    return Double.isFinite(rate)
        ? BigDecimal.valueOf(rate).round(new MathContext(12)).doubleValue()
        : rate;
  }

  /**
   * All samples stand end to end in data. The other variables have a row for each channel and a
   * column for each block, and count from 1.
   */
  private void labChart() throws IOException {
    MatVariable data = signal("data");
    int count = (int) Math.min(Limits.CHANNELS, signal("datastart").rows());
    double[] starts = content.numbers("datastart");
    double[] ends = content.numbers("dataend");
    double[] rates = content.numbers("samplerate");
    double[] units = content.numbers("unittextmap");
    double[] scales = content.numbers("scaleunits");
    double[] offsets = content.numbers("scaleoffset");
    double[] days = content.numbers("blocktimes");
    for (int channel = 0; channel < count; channel++) {
      List<MatChannels.Piece> pieces = new ArrayList<>();
      Set<List<Object>> kinds = new LinkedHashSet<>();
      for (int i = channel; i < starts.length; i += count) {
        if (starts[i] >= 1) {
          if (!(MatContent.at(ends, i) >= starts[i] && ends[i] <= data.samples())) {
            throw file.invalid(
                "a block of its channel " + (channel + 1) + " lies outside its data");
          }
          double scale = scales.length == 0 ? 1 : MatContent.at(scales, i);
          pieces.add(
              new MatChannels.Piece(
                  (long) starts[i] - 1,
                  (long) ends[i],
                  i < count ? Double.NaN : seconds(days, i / count),
                  scale,
                  scales.length == 0 ? 0 : MatContent.at(offsets, i) * scale));
          kinds.add(
              List.of(
                  MatContent.at(rates, i),
                  content.text("unittext", (int) MatContent.at(units, i) - 1)));
        }
      }
      if (kinds.size() > 1) {
        throw file.invalid(
            "the blocks of its channel "
                + (channel + 1)
                + " differ in rate or unit. Export each by itself");
      }
      for (List<Object> kind : kinds) {
        // Channels that are absent from different blocks cannot share a stream.
        contents.add(
            Channel.of(
                    channels.add(data, 0, pieces),
                    content.text("titles", channel),
                    (Double) kind.get(0),
                    (String) kind.get(1))
                .in(
                    String.valueOf(
                        Integer.toUnsignedLong(
                            pieces.stream()
                                .map(piece -> List.of(piece.end() - piece.first(), piece.time()))
                                .toList()
                                .hashCode()))));
      }
    }
    if (MatContent.at(days, 0) > EPOCH_DAY && days[0] < EPOCH_DAY + 50_000) {
      contents.startsAsWritten(
          new Times.Stamp(
              Instant.ofEpochMilli(Math.round((days[0] - EPOCH_DAY) * 86_400e3)), false));
    }
    comments(days);
  }

  private static double seconds(double[] days, int block) {
    return block > 0 && block < days.length ? (days[block] - days[0]) * 86_400 : 0;
  }

  /** The columns of com are a comment's channel, block, tick, type and text. */
  private void comments(double[] days) throws IOException {
    double[] cells = content.numbers("com");
    double[] ticks = content.numbers("tickrate");
    int count = cells.length / 5;
    for (int i = 0; i < count; i++) {
      int block = (int) cells[count + i] - 1;
      contents.note(
          seconds(days, block) + cells[2 * count + i] / MatContent.at(ticks, block),
          0,
          content.text("comtext", (int) cells[4 * count + i] - 1));
    }
  }
}
