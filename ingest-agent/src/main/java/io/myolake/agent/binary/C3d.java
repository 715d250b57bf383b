package io.myolake.agent.binary;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Cursor;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The analog channels and the events of a motion-capture file. Its markers are not read. */
public final class C3d implements Format {
  private static final int BLOCK = 512;

  @Override
  public List<String> endings() {
    return List.of(".c3d");
  }

  @Override
  public @Nullable Contents read(Opening file) throws IOException {
    String start = file.start(2);
    if (start.length() < 2 || start.charAt(1) != 0x50 || start.charAt(0) < 2) {
      return null;
    }
    int parameters = (start.charAt(0) - 1) * BLOCK;
    String head = file.start(parameters + 4);
    // Text may begin with the same two bytes, but has no zeros.
    if (head.length() < parameters + 4
        || "TUV".indexOf(head.charAt(parameters + 3)) < 0
        || !head.contains("\0\0\0\0")) {
      return null;
    }
    return FileBytes.open(
        FileChannel.open(file.path()),
        channel -> new Reading(file, channel, new C3dParameters(channel, parameters)).contents);
  }

  private static final class Reading {

    private final FileChannel channel;
    private final C3dParameters parameters;
    private final Contents contents;
    private final boolean floats;
    private final boolean unsigned;
    private final int count;
    private final int perFrame;
    private final long pointBytes;
    private final long frameBytes;
    private final long dataStart;
    private final long frames;

    Reading(Opening file, FileChannel channel, C3dParameters parameters) throws IOException {

      this.channel = channel;
      this.parameters = parameters;
      contents = new Contents(this::open, channel);
      FileBytes in = new FileBytes(channel, parameters.order());
      int points = in.at(2).u16();
      int values = in.u16();
      long first = wide("TRIAL:ACTUAL_START_FIELD", in.u16());
      long last = wide("TRIAL:ACTUAL_END_FIELD", in.u16());
      floats = parameters.real((int) in.at(12).u32()) < 0;
      dataStart = (in.u16() - 1L) * BLOCK;
      double frameRate = decimal(parameters.real((int) in.at(20).u32()));
      int statedPerFrame = in.at(18).u16();
      count =
          (int)
              parameters.number(
                  "ANALOG:USED", statedPerFrame == 0 ? 0 : Math.floorDiv(values, statedPerFrame));
      if (count < 1 || values < count) {
        throw file.invalid("it has no analog channels");
      }
      if (values % count != 0 || dataStart <= 0) {
        throw file.invalid("its header and its parameters disagree about the analog channels");
      }
      pointBytes = points * (floats ? 16L : 8L);
      // Some writers count a frame's channels in the header, and not its values. The file's length
      // shows that.
      long byRates = Math.min(0xffff, Math.round(parameters.number("ANALOG:RATE", 0) / frameRate));
      boolean miscounted =
          values == count
              && byRates > 1
              && (last - first + 1) * (pointBytes + byRates * count * (floats ? 4L : 2L))
                  <= channel.size() - dataStart;
      perFrame = miscounted ? (int) byRates : values / count;
      // Where no format is stated, an offset near the middle of 16 bits shows that they have no
      // sign.
      List<String> format = parameters.texts("ANALOG:FORMAT");
      unsigned =
          format.contains("UNSIGNED")
              || (!format.contains("SIGNED")
                  && Arrays.stream(parameters.numbers("ANALOG:OFFSET"))
                      .anyMatch(
                          offset -> Math.abs(offset) >= 0x7000 && Math.abs(offset) <= 0x9000));
      frameBytes = pointBytes + (long) perFrame * count * (floats ? 4L : 2L);
      long held = Math.max(0, channel.size() - dataStart) / frameBytes;
      // The header counts in 16 bits. Where those suffice, the longer count may be left over from
      // before the trial was cropped.
      long stated =
          last == 0xffff
              ? (long) parameters.number("POINT:LONG_FRAMES", (double) held)
              : last - first + 1;
      double longer = parameters.number("POINT:LONG_FRAMES", 0);
      stated = longer > stated && longer <= held ? (long) longer : stated;
      frames = Math.min(stated, held);
      if (held < stated) {
        contents.reject(
            in.reject(
                file.place(),
                "it is cut short after " + held + " of " + stated + " frames",
                Math.min(channel.size(), dataStart + held * frameBytes),
                channel.size()));
      } else if ((held - stated) * frameBytes >= 2 * BLOCK) {
        file.warn("the bytes after the " + stated + " frames that it states are not read");
      }
      double rate = decimal(parameters.number("ANALOG:RATE", 0));
      describe(Math.abs(rate / (frameRate * perFrame) - 1) < 1e-3 ? rate : frameRate * perFrame);
      events((double) (first - 1) / frameRate);
    }

    /** A frame's number in two words, where the header's has only one. */
    private long wide(String name, int narrow) {
      double[] words = parameters.numbers(name);
      long number =
          words.length == 2 ? ((long) words[0] & 0xffff) | ((long) words[1] & 0xffff) << 16 : 0;
      return number > 0xffff ? number : narrow;
    }

    /** The shortest decimal that gives this float. */
    private static double decimal(double single) {
      return Double.parseDouble(Float.toString((float) single));
    }

    private void describe(double rate) {
      List<String> labels = parameters.texts("ANALOG:LABELS");
      List<String> units = parameters.texts("ANALOG:UNITS");
      List<String> descriptions = parameters.texts("ANALOG:DESCRIPTIONS");
      double[] scales = parameters.numbers("ANALOG:SCALE");
      double[] zeros = parameters.numbers("ANALOG:OFFSET");
      double general = parameters.number("ANALOG:GEN_SCALE", 1);
      for (int i = 0; i < count; i++) {
        double scale = general * (i < scales.length ? scales[i] : 1);
        double zero = i >= zeros.length ? 0 : unsigned ? (int) zeros[i] & 0xffff : zeros[i];
        // What stands before a colon is the subject's name.
        contents.add(
            Channel.of(i, item(labels, i).replaceFirst(".*:", ""), rate, item(units, i))
                .described(item(descriptions, i))
                .scaled(scale, -zero * scale));
      }
    }

    private void events(double origin) {
      double[] times = parameters.numbers("EVENT:TIMES");
      List<String> labels = parameters.texts("EVENT:LABELS");
      List<String> contexts = parameters.texts("EVENT:CONTEXTS");
      for (int i = 0;
          i < Math.min(parameters.number("EVENT:USED", 0), Math.floorDiv(times.length, 2));
          i++) {
        contents.note(
            60 * times[2 * i] + decimal(times[2 * i + 1]) - origin,
            0,
            item(contexts, i) + " " + item(labels, i));
      }
    }

    private static String item(List<String> texts, int i) {
      return i < texts.size() ? texts.get(i) : "";
    }

    private Cursor open(List<Channel> channels) throws IOException {
      FileBytes in = new FileBytes(channel, parameters.order());
      int[] indexes = channels.stream().mapToInt(Channel::index).toArray();
      int size = floats ? 4 : 2;
      return new Cursor() {
        private long sample;

        @Override
        public boolean next(Row row) throws IOException {
          if (sample >= frames * perFrame) {
            return false;
          }
          long start =
              dataStart
                  + sample / perFrame * frameBytes
                  + pointBytes
                  + sample % perFrame * count * size;
          for (int i = 0; i < indexes.length; i++) {
            in.at(start + (long) indexes[i] * size);
            row.values[i] =
                floats ? parameters.real((int) in.u32()) : unsigned ? in.u16() : in.i16();
          }
          sample++;
          return true;
        }
      };
    }
  }
}
