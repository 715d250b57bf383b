package io.myolake.agent.binary;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Cursor;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Opening;
import io.myolake.agent.internal.XmlHeader;
import io.myolake.agent.text.Times;
import io.myolake.schemas.Limits;
import io.myolake.settings.Numbers;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files of Lab Streaming Layer, with all streams brought to the recorder's clock. */
public final class Xdf implements Format {
  private static final int FILE_HEADER = 1;
  private static final int STREAM_HEADER = 2;
  private static final int SAMPLES = 3;
  private static final int CLOCK_OFFSET = 4;
  private static final int MOST_HEADER_BYTES = 4 << 20;

  /**
   * The two halves of what a recorder writes now and then, for a reader that has lost its place.
   */
  private static final long BOUNDARY_START = 0x43A546DCCBF5410FL;

  private static final long BOUNDARY_END = 0xB30ED5467383CBE4L;

  @Override
  public List<String> endings() {
    return List.of(".xdf");
  }

  @Override
  public @Nullable Contents read(Opening file) throws IOException {
    return file.start(4).equals("XDF:")
        ? FileBytes.open(
            FileChannel.open(file.path()), channel -> new Reading(file, channel).contents)
        : null;
  }

  private static final class Reading {
    private final Opening file;
    private final FileChannel channel;
    private final Contents contents;
    private final Map<Long, XdfStream> byId = new HashMap<>();
    private final List<XdfStream> streams = new ArrayList<>();
    private double origin;

    Reading(Opening file, FileChannel channel) throws IOException {
      this.file = file;
      this.channel = channel;
      contents = new Contents(this::open, channel);
      FileBytes in = new FileBytes(channel, ByteOrder.LITTLE_ENDIAN).at(4);
      while (in.remaining() > 0) {
        long start = in.position();
        if (!chunk(in)) {
          long end = afterBoundary(in.at(start + 1));
          contents.reject(
              in.reject(
                  file.place(),
                  "a chunk is damaged or cut short, so " + (end - start) + " bytes are skipped",
                  start,
                  end));
          in.at(end);
        }
      }
      describe();
    }

    private boolean chunk(FileBytes in) throws IOException {
      try {
        long length = XdfStream.length(in);
        if (length < 2 || length > in.remaining()) {
          return false;
        }
        long end = in.position() + length;
        int tag = in.u16();
        if (tag == FILE_HEADER && length < MOST_HEADER_BYTES) {
          contents.startsAsWritten(
              Times.parse(
                      XmlHeader.text(
                          XmlHeader.parse(FileBytes.decode(in.bytes(length - 2))), "datetime"))
                  .orElse(null));
        } else if (tag == STREAM_HEADER) {
          if (length > MOST_HEADER_BYTES || streams.size() == Limits.STREAMS) {
            throw file.invalid(
                "the limits are "
                    + Limits.STREAMS
                    + " streams, and "
                    + MOST_HEADER_BYTES
                    + " bytes in a header");
          }
          long id = in.u32();
          streams.add(
              new XdfStream(
                  streams.size() + 1, XmlHeader.parse(FileBytes.decode(in.bytes(length - 6)))));
          byId.put(id, streams.get(streams.size() - 1));
        } else if (tag == SAMPLES || tag == CLOCK_OFFSET) {
          XdfStream stream = byId.get(in.u32());
          if (stream == null || (tag == SAMPLES ? !stream.scan(in, end) : length != 22)) {
            return false;
          }
          if (tag == CLOCK_OFFSET) {
            stream.clock.offset(in.next(8).getDouble(), in.next(8).getDouble());
          }
        }
        in.at(end);
        return tag > 0 && tag < 256;
      } catch (EOFException e) {
        return false;
      }
    }

    private static long afterBoundary(FileBytes in) throws IOException {
      long start = 0;
      long end = 0;
      while (in.remaining() > 0 && (start != BOUNDARY_START || end != BOUNDARY_END)) {
        start = start << 8 | end >>> 56;
        end = end << 8 | in.u8();
      }
      return in.position();
    }

    private void describe() {
      List<XdfStream> signals =
          streams.stream().filter(stream -> !stream.marks && stream.clock.samples() > 0).toList();
      origin =
          signals.stream()
              .mapToDouble(stream -> stream.clock.start(stream.clock.runs().get(0)))
              .min()
              .orElse(0);
      for (int i = 0; i < streams.size(); i++) {
        XdfStream stream = streams.get(i);
        String name = "stream " + (i + 1);
        stream.markers.forEach(
            marker ->
                contents.note(
                    stream.clock.onRecorder(marker.stamp(), marker.era()) - origin,
                    0,
                    marker.text()));
        if (stream.clock.samples() == 0) {
          file.warn("left out " + name + ", which holds no samples");
        } else if (!stream.channels.isEmpty()) {
          double stated = stream.channels.get(0).rate();
          double settled = stream.clock.settleRate();
          if (!(settled > 0)) {
            file.warn("left out " + name + ", which has no rate and too few stamps to show one");
            continue;
          }
          if (settled != stated) {
            file.warn(
                name
                    + " states "
                    + Numbers.plain(stated)
                    + " Hz, but its stamps show "
                    + Numbers.plain(settled)
                    + " Hz, which is taken");
            stream.channels.replaceAll(
                own ->
                    new Channel(
                        own.index(),
                        own.group(),
                        own.name(),
                        own.modality(),
                        settled,
                        own.unit(),
                        own.line(),
                        own.range()));
          }
          stream.channels.forEach(contents::add);
          List<XdfClock.Run> runs = stream.clock.runs();
          double rate = stream.clock.trueRate(runs.get(0));
          double nominal = stream.channels.get(0).rate();
          if (Math.abs(rate / nominal - 1) > 0.01) {
            file.warn(
                String.format(
                    Locale.ROOT,
                    "%s states %s Hz, but its stamps give %.2f Hz. Times follow the stamps; filters take the stated rate",
                    name,
                    Numbers.plain(nominal),
                    rate));
          }
          if (runs.size() > 1) {
            file.warn(
                "each break in the time of "
                    + name
                    + " becomes a gap ("
                    + (runs.size() - 1)
                    + " in the file)");
          }
        }
      }
    }

    private Cursor open(List<Channel> channels) throws IOException {
      return streams
          .get(Integer.parseInt(channels.get(0).group()) - 1)
          .open(new FileBytes(channel, ByteOrder.LITTLE_ENDIAN), channels, origin);
    }
  }
}
