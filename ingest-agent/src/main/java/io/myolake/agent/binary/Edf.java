package io.myolake.agent.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Cursor;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.BulkCursor;
import io.myolake.agent.source.InputException;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.Times;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Reject;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * EDF and BDF, with the annotations and the interruptions of EDF+ and BDF+. The fields that name
 * the patient and the recording are read for the year alone.
 */
public final class Edf implements Format {
  private static final Pattern HEADER =
      Pattern.compile("(?s)(0[ \\x00]{7}|\u00ffBIOSEMI).{160}[\\d.: /\\x00-]{16}[\\d \\x00]{8}.*");
  private static final Pattern YEAR = Pattern.compile("Startdate \\d\\d-\\p{Alpha}{3}-(\\d{4}).*");
  private static final Pattern ONSET =
      Pattern.compile("([+-]\\d{1,12}(?:\\.\\d{0,30})?)(?:\u0015(\\d{1,12}(?:\\.\\d{0,30})?)?)?");
  private static final int MOST_ANNOTATION_BYTES = 1 << 20;
  private static final int MOST_BREAKS = 1_000_000;

  /** Where a signal's samples lie in each record. */
  private record Signal(long offset, int samples) {}

  @Override
  public List<String> endings() {
    return List.of(".edf", ".bdf");
  }

  @Override
  public @Nullable Contents read(Opening file) throws IOException {
    return HEADER.matcher(file.start(256)).matches()
        ? FileBytes.open(
            FileChannel.open(file.path()), channel -> new Reading(file, channel).contents)
        : null;
  }

  private static final class Reading {
    private final Opening file;
    private final FileChannel channel;
    private final FileBytes in;
    private final Contents contents;
    private final List<Signal> signals = new ArrayList<>();
    private final List<Signal> annotating = new ArrayList<>();

    /** From a record that does not follow on the one before, to its seconds from the first. */
    private final Map<Long, Double> breaks = new HashMap<>();

    private final int width;
    private final long dataStart;
    private final double duration;
    private long recordBytes;
    private long records;

    Reading(Opening file, FileChannel channel) throws IOException {
      this.file = file;
      this.channel = channel;
      in = new FileBytes(channel, ByteOrder.LITTLE_ENDIAN);
      contents = new Contents(this::open, channel);
      width = in.u8() == 0xff ? 3 : 2;
      Instant start = start(in.at(88).text(80), in.text(8), in.text(8));
      boolean interrupted = in.at(192).text(44).matches(".DF\\+D.*");
      double stated = number(in.text(8), "number of records");
      duration = number(in.text(8), "length of a record");
      int count = (int) number(in.text(4), "number of signals");
      if (count < 1 || !(duration > 0)) {
        throw file.invalid("it has no channel of samples");
      }
      dataStart = 256L * (count + 1);
      describe(count);
      countRecords((long) stated);
      double first = annotating.isEmpty() ? 0 : annotate(interrupted);
      contents.startsAsWritten(
          start == null ? null : new Times.Stamp(Micros.after(start, first), false));
    }

    /** Null for the dates that stand for none. */
    private static @Nullable Instant start(String recording, String date, String time) {
      int[] parts =
          Pattern.compile("\\d\\d?")
              .matcher(date + " " + time)
              .results()
              .mapToInt(part -> Integer.parseInt(part.group()))
              .toArray();
      if (parts.length != 6
          || recording.startsWith("Startdate X")
          || (date + time).equals("01.01.8500.00.00")) {
        return null;
      }
      Matcher whole = YEAR.matcher(recording);
      int year =
          whole.matches()
              ? Integer.parseInt(whole.group(1))
              : parts[2] + (parts[2] < 85 ? 2000 : 1900);
      try {
        return LocalDateTime.of(year, parts[1], parts[0], parts[3], parts[4], parts[5])
            .toInstant(ZoneOffset.UTC);
      } catch (DateTimeException e) {
        return null;
      }
    }

    private double number(String text, String what) throws InputException {
      double number = Cells.number(text);
      if (Double.isNaN(number)) {
        throw file.invalid("its header's " + what + " is \"" + text + "\", which is not a number");
      }
      return number;
    }

    private List<String> fields(int count, int length) throws IOException {
      List<String> fields = new ArrayList<>();
      while (fields.size() < count) {
        fields.add(in.text(length));
      }
      return fields;
    }

    private void describe(int count) throws IOException {
      List<String> labels = fields(count, 16);
      List<String> transducers = fields(count, 80);
      List<String> units = fields(count, 8);
      List<String> limits = fields(4 * count, 8);
      fields(count, 80);
      List<String> lengths = fields(count, 8);
      in.at(dataStart);
      for (int i = 0; i < count; i++) {
        String label = labels.get(i);
        Signal signal =
            new Signal(recordBytes, (int) number(lengths.get(i), "number of samples of " + label));
        if (signal.samples < 0) {
          throw file.invalid(
              "its header gives " + label + " " + signal.samples + " samples in each record");
        }
        signals.add(signal);
        recordBytes += (long) signal.samples * width;
        if (label.matches("[EB]DF Annotations")) {
          annotating.add(signal);
        } else if (signal.samples > 0) {
          double[] limit = new double[4];
          for (int j = 0; j < limit.length; j++) {
            limit[j] = number(limits.get(j * count + i), "range of " + label);
          }
          double rate =
              BigDecimal.valueOf(signal.samples)
                  .divide(BigDecimal.valueOf(duration), MathContext.DECIMAL64)
                  .doubleValue();
          contents.add(
              calibrated(
                  Channel.of(i, label, rate, units.get(i)).described(transducers.get(i)), limit));
        }
      }
    }

    /** The limits are the physical minimum and maximum, and then the digital ones. */
    private Channel calibrated(Channel plain, double[] limit) {
      double scale = (limit[1] - limit[0]) / (limit[3] - limit[2]);
      if (scale == 0 || !Double.isFinite(scale)) {
        file.warn(
            "the range of " + plain.name() + " is empty, so its counts are stored without a unit");
        return Channel.of(plain.index(), plain.name(), plain.rate(), "");
      }
      return plain.scaled(scale, limit[0] - scale * limit[2]).clipping(limit[0], limit[1]);
    }

    /**
     * A recorder that is switched off leaves the count at -1, or at what it was some time before.
     */
    private void countRecords(long stated) throws IOException {
      long bytes = channel.size() - dataStart;
      records = recordBytes == 0 ? 0 : bytes / recordBytes;
      long end = dataStart + records * recordBytes;
      if (stated > records || end < channel.size()) {
        contents.reject(
            in.reject(
                file.place(),
                "it is cut short after "
                    + records
                    + " whole records"
                    + (stated > records ? " of " + stated : ""),
                end,
                channel.size()));
      }
      if (stated >= 0 && stated < records) {
        file.warn(
            "its header counts "
                + stated
                + " records, but all "
                + records
                + " that it holds are read");
      }
    }

    /** Reads the annotations, and gives the seconds from the header's start to the first record. */
    private double annotate(boolean interrupted) throws IOException {
      double first = 0;
      double shift = 0;
      double period =
          duration
              / signals.stream()
                  .filter(signal -> !annotating.contains(signal))
                  .mapToInt(Signal::samples)
                  .max()
                  .orElse(1);
      for (long record = 0; record < records; record++) {
        boolean keepsTime = true;
        for (Signal signal : annotating) {
          long length = (long) signal.samples * width;
          if (length > MOST_ANNOTATION_BYTES || breaks.size() > MOST_BREAKS) {
            throw file.invalid(
                "the limits are "
                    + MOST_ANNOTATION_BYTES
                    + " bytes of annotations in a record and "
                    + MOST_BREAKS
                    + " interruptions");
          }
          long from = dataStart + record * recordBytes + signal.offset;
          for (String list :
              Pattern.compile("[^\0]+")
                  .matcher(FileBytes.decode(in.at(from).bytes(length)))
                  .results()
                  .map(MatchResult::group)
                  .toList()) {
            String[] parts = list.split("\u0014", -1);
            Matcher time = ONSET.matcher(parts[0]);
            if (!time.matches()) {
              contents.reject(
                  new Reject(
                      file.place() + ", byte " + from,
                      "an annotation does not start with its time",
                      UTF_8.encode(list)));
              continue;
            }
            double onset = Double.parseDouble(time.group(1));
            first = keepsTime && record == 0 ? onset : first;
            double late = onset - first - (double) record * duration;
            if (keepsTime && interrupted && Math.abs(late - shift) > period / 2) {
              shift = late;
              breaks.put(record, onset - first);
            }
            keepsTime = false;
            for (int i = 1; i < parts.length; i++) {
              contents.note(
                  onset - first,
                  time.group(2) == null ? 0 : Double.parseDouble(time.group(2)),
                  parts[i]);
            }
          }
        }
      }
      return first;
    }

    private Cursor open(List<Channel> channels) throws IOException {
      Signal[] own =
          channels.stream().map(each -> signals.get(each.index())).toArray(Signal[]::new);
      int samples = own[0].samples;
      int[][] page = new int[own.length][Math.min(samples, Math.max(16, (1 << 18) / own.length))];
      FileBytes data = new FileBytes(channel, ByteOrder.LITTLE_ENDIAN);
      return new BulkCursor() {
        private long record;
        private int sample;
        private int inPage;

        @Override
        public boolean next(Row row) throws IOException {
          if (record == records) {
            return false;
          }
          if (inPage == 0) {
            row.time = sample == 0 ? breaks.getOrDefault(record, Double.NaN) : Double.NaN;
            int count = Math.min(page[0].length, samples - sample);
            for (int i = 0; i < own.length; i++) {
              data.at(dataStart + record * recordBytes + own[i].offset + (long) sample * width);
              data.counts(width, page[i], count);
            }
          }
          for (int i = 0; i < own.length; i++) {
            row.values[i] = page[i][inPage];
          }
          advance(1);
          return true;
        }

        @Override
        public int fill(double[][] values, int at, int most) {
          int count =
              inPage == 0 ? 0 : Math.min(most, Math.min(page[0].length - inPage, samples - sample));
          for (int i = 0; i < own.length; i++) {
            int[] counts = page[i];
            double[] channel = values[i];
            for (int j = 0, first = inPage; j < count; j++) {
              channel[at + j] = counts[first + j];
            }
          }
          advance(count);
          return count;
        }

        private void advance(int count) {
          sample += count;
          inPage = sample == samples || inPage + count == page[0].length ? 0 : inPage + count;
          if (sample == samples) {
            sample = 0;
            record++;
          }
        }
      };
    }
  }
}
