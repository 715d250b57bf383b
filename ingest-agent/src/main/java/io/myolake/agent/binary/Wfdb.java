package io.myolake.agent.binary;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Cursor;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.Times;
import io.myolake.schemas.Reject;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A record of PhysioNet's WFDB: a header, its signal files, and annotations in an {@code .atr}. */
public final class Wfdb implements Format {
  private static final int MOST_FRAME_SAMPLES = 1 << 16;

  /** Begins the note by which a file of annotations counts in ticks of its own. */
  private static final String RESOLUTION = "## time resolution:";

  /** The letters of the annotation codes from 1. */
  private static final String CODES = "NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

  /** The header of the record to which a signal file or an annotation file belongs, or null. */
  public static @Nullable Path headerOf(Path file) {
    String name = String.valueOf(file.getFileName());
    Path header = file.resolveSibling(name.replaceFirst("\\.[^.]*$", "") + ".hea");
    try {
      WfdbHeader record = WfdbHeader.read(header);
      return record != null
              && (name.endsWith(".atr")
                  || record.signals().stream().anyMatch(signal -> signal.file().equals(name)))
          ? header
          : null;
    } catch (IOException e) {
      // The header gives its own error when it is opened.
      return null;
    }
  }

  @Override
  public List<String> endings() {
    return List.of(".hea");
  }

  @Override
  public @Nullable Contents read(Opening file) throws IOException {
    WfdbHeader header = WfdbHeader.read(file.path());
    if (header == null) {
      return null;
    }
    if (header.signals().stream().mapToLong(WfdbHeader.Signal::each).sum() > MOST_FRAME_SAMPLES) {
      throw file.invalid("a frame has more than the limit of " + MOST_FRAME_SAMPLES + " samples");
    }
    Reading reading = new Reading(file, header);
    try {
      return reading.contents();
    } catch (IOException | RuntimeException e) {
      reading.close();
      throw e;
    }
  }

  private static final class Reading implements Closeable {
    private final Opening file;
    private final WfdbHeader header;
    private final Map<String, FileChannel> files = new LinkedHashMap<>();
    private final Contents contents = new Contents(this::open, this);
    private long frames;

    Reading(Opening file, WfdbHeader header) {
      this.file = file;
      this.header = header;
    }

    Contents contents() throws IOException {
      for (int i = 0; i < header.signals().size(); i++) {
        WfdbHeader.Signal signal = header.signals().get(i);
        if (!WfdbSamples.BITS.containsKey(signal.format())
            || signal.format() != sharing(signal.file()).get(0).format()) {
          throw file.invalid(
              "the sample format "
                  + signal.format()
                  + " is not read: use one of "
                  + new TreeSet<>(WfdbSamples.BITS.keySet())
                  + " for each file");
        }
        Path path = file.path().resolveSibling(signal.file());
        if (!Files.isRegularFile(path)) {
          throw file.invalid("its signal file " + signal.file() + " is missing");
        }
        if (!files.containsKey(signal.file())) {
          files.put(signal.file(), FileChannel.open(path));
        }
        Channel channel =
            Channel.of(
                i,
                signal.name(),
                header.rate() * signal.each(),
                signal.gain() == 0 ? "" : signal.unit());
        contents.add(
            signal.gain() == 0
                ? channel
                : channel.scaled(1 / signal.gain(), (double) -signal.baseline() / signal.gain()));
      }
      for (String name : files.keySet()) {
        check(name);
      }
      contents.startsAsWritten(
          header.start() == null ? null : new Times.Stamp(header.start(), false));
      Path annotations =
          file.path()
              .resolveSibling(
                  String.valueOf(file.path().getFileName()).replaceFirst("\\.[^.]*$", "") + ".atr");
      if (Files.isRegularFile(annotations)) {
        try (FileChannel channel = FileChannel.open(annotations)) {
          annotate(new FileBytes(channel, ByteOrder.LITTLE_ENDIAN));
        }
      }
      return contents;
    }

    private List<WfdbHeader.Signal> sharing(String name) {
      return header.signals().stream().filter(signal -> signal.file().equals(name)).toList();
    }

    private WfdbSamples samples(String name) throws IOException {
      return new WfdbSamples(requireNonNull(files.get(name)), sharing(name));
    }

    /** Counts a file's frames, and compares the sums of its signals with the header's. */
    private void check(String name) throws IOException {
      List<WfdbHeader.Signal> signals = sharing(name);
      WfdbSamples samples = samples(name);
      long[] sums = new long[signals.size()];
      long count = 0;
      for (; (header.frames() == 0 || count < header.frames()) && samples.next(); count++) {
        for (int i = 0; i < sums.length; i++) {
          for (int sample : samples.of(i)) {
            sums[i] += sample;
          }
        }
      }
      frames = Math.max(frames, count);
      if (count < header.frames()) {
        contents.reject(
            new Reject(
                name,
                "it is cut short after " + count + " of " + header.frames() + " frames",
                ByteBuffer.allocate(0)));
      }
      for (int i = 0; i < sums.length && count == header.frames(); i++) {
        Long stated = signals.get(i).checksum();
        if (stated != null && stated != 0 && (short) sums[i] != stated.shortValue()) {
          file.warn(
              "the samples of "
                  + signals.get(i).name()
                  + " in "
                  + name
                  + " do not have the checksum that the header states, so some may be damaged");
        }
      }
    }

    /** MIT's format: a code in 6 bits, and in 10 the samples since the annotation before. */
    private void annotate(FileBytes in) throws IOException {
      long sample = 0;
      long at = 0;
      double rate = header.rate();
      String text = "";
      for (int word; in.remaining() >= 2 && (word = in.u16()) != 0; ) {
        int code = word >> 10;
        int number = word & 0x3ff;
        if (code == 59) {
          sample += in.i16() << 16 | in.u16();
        } else if (code == 63) {
          String words = in.text(number + number % 2);
          double stated =
              words.startsWith(RESOLUTION) ? Cells.number(words.substring(RESOLUTION.length())) : 0;
          rate = stated > 0 ? stated : rate;
          text = words.startsWith("## ") ? "" : words;
        } else if (code < 59) {
          contents.note((double) at / rate, 0, text);
          sample += number;
          at = sample;
          text =
              code == 0
                  ? ""
                  : code <= CODES.length() ? CODES.substring(code - 1, code) : String.valueOf(code);
        }
      }
      contents.note((double) at / rate, 0, text);
    }

    /** Signals of one file and one skew are read together. */
    private Cursor open(List<Channel> channels) throws IOException {
      Map<List<Object>, WfdbSamples> readers = new LinkedHashMap<>();
      WfdbSamples[] own = new WfdbSamples[channels.size()];
      int[] places = new int[own.length];
      for (int i = 0; i < own.length; i++) {
        WfdbHeader.Signal signal = header.signals().get(channels.get(i).index());
        List<Object> key = List.of(signal.file(), signal.skew());
        WfdbSamples samples = readers.get(key);
        if (samples == null) {
          samples = samples(signal.file());
          for (long skipped = 0; skipped < signal.skew() && samples.next(); ) {
            skipped++;
          }
          readers.put(key, samples);
        }
        own[i] = samples;
        places[i] =
            (int)
                header.signals().subList(0, channels.get(i).index()).stream()
                    .filter(other -> other.file().equals(signal.file()))
                    .count();
      }
      int each = header.signals().get(channels.get(0).index()).each();
      int[] missing = Arrays.stream(own).mapToInt(WfdbSamples::missing).toArray();
      return new Cursor() {
        private final Set<WfdbSamples> ended = new HashSet<>();
        private long sample;

        @Override
        public boolean next(Row row) throws IOException {
          if (sample == frames * each) {
            return false;
          }
          int inFrame = (int) (sample++ % each);
          for (WfdbSamples samples : inFrame == 0 ? readers.values() : List.<WfdbSamples>of()) {
            if (!ended.contains(samples) && !samples.next()) {
              ended.add(samples);
            }
          }
          for (int i = 0; i < own.length; i++) {
            int count = own[i].of(places[i])[inFrame];
            row.values[i] = count == missing[i] || ended.contains(own[i]) ? Double.NaN : count;
          }
          return true;
        }
      };
    }

    @Override
    public void close() throws IOException {
      for (FileChannel channel : files.values()) {
        channel.close();
      }
    }
  }
}
