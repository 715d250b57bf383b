package io.myolake.agent.binary;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Cursor;
import io.myolake.agent.internal.XmlHeader;
import io.myolake.agent.text.Cells;
import io.myolake.schemas.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** One stream of an XDF file: its header, and the chunks that hold its samples. */
final class XdfStream {
  private static final Map<String, Integer> SIZES =
      Map.of(
          "int8", 1, "int16", 2, "int32", 4, "int64", 8, "float32", 4, "double64", 8, "string", 0);
  private static final int MOST_TEXT = 1 << 16;

  final XdfClock clock;
  final List<Channel> channels = new ArrayList<>();
  final List<Marker> markers = new ArrayList<>();
  private final String format;
  private final int size;
  private final int count;

  /**
   * Whether its samples are markers: text, or numbers that come at no rate and are of no signal's
   * type.
   */
  final boolean marks;

  /** Where its chunks that can be read begin, after the stream's id. */
  private final LongStream.Builder chunkList = LongStream.builder();

  private long @Nullable [] chunks;

  /** A text, with its stamp and the era of its clock. */
  record Marker(double stamp, int era, String text) {}

  /** The stream's own name is not kept, since it often holds the device's address. */
  XdfStream(int number, Element info) throws IOException {
    format = XmlHeader.text(info, "channel_format");
    double stated = Cells.number(XmlHeader.text(info, "channel_count"));
    double rate = Cells.number(XmlHeader.text(info, "nominal_srate"));
    if (!SIZES.containsKey(format) || !(stated >= 0 && stated <= Limits.CHANNELS) || !(rate >= 0)) {
      throw new IOException(
          "the header of stream "
              + number
              + " lacks a known channel_format, a nominal_srate, or a channel_count of up to "
              + Limits.CHANNELS);
    }
    size = SIZES.get(format);
    count = (int) stated;
    marks = size == 0 || (rate == 0 && !XmlHeader.isSignal(info));
    clock = new XdfClock(rate, !marks);
    channels.addAll(
        marks ? List.of() : XmlHeader.channels(info, count, rate, String.valueOf(number)));
  }

  /** A count in 1, 4 or 8 bytes, after a byte that says which; -1 if it is none. */
  static long length(FileBytes in) throws IOException {
    return switch (in.u8()) {
      case 1 -> in.u8();
      case 4 -> in.u32();
      case 8 -> in.next(8).getLong();
      default -> -1;
    };
  }

  /**
   * Takes a chunk of samples that ends at {@code end}, unless its samples do not fill it exactly.
   */
  boolean scan(FileBytes in, long end) throws IOException {
    long start = in.position();
    try {
      if (!walk(in, end, false)) {
        return false;
      }
    } catch (EOFException e) {
      return false;
    }
    chunkList.add(start);
    return walk(in.at(start), end, true);
  }

  private boolean walk(FileBytes in, long end, boolean keep) throws IOException {
    long left = length(in);
    for (; left > 0 && in.position() < end; left--) {
      int stampBytes = in.u8();
      if (stampBytes != 0 && stampBytes != 8) {
        return false;
      }
      double stated = stampBytes == 0 ? Double.NaN : in.next(8).getDouble();
      StringJoiner text = new StringJoiner(",");
      if (!marks) {
        in.at(in.position() + (long) count * size);
      }
      for (int i = 0; marks && i < count && text.length() <= MOST_TEXT; i++) {
        long length = size == 0 ? length(in) : 0;
        if (length > MOST_TEXT) {
          return false;
        }
        text.add(
            size == 0
                ? FileBytes.decode(in.bytes(length))
                : String.valueOf(value(in)).replaceFirst("\\.0$", ""));
      }
      double stamp = keep ? clock.next(stated) : 0;
      if (keep && marks && markers.size() <= Limits.ITEMS * 2) {
        markers.add(new Marker(stamp, clock.era(), text.toString()));
      }
    }
    return left == 0 && in.position() == end;
  }

  private double value(FileBytes in) throws IOException {
    return switch (format) {
      case "int8" -> (byte) in.u8();
      case "int16" -> in.i16();
      case "int32" -> (int) in.u32();
      case "int64" -> (double) in.next(8).getLong();
      case "float32" -> in.next(4).getFloat();
      default -> in.next(8).getDouble();
    };
  }

  /** Reads some of its channels. The recording starts at {@code origin} on the recorder's clock. */
  Cursor open(FileBytes in, List<Channel> wanted, double origin) {
    long[] starts = chunks == null ? chunkList.build().toArray() : chunks;
    chunks = starts;
    double[] all = new double[count];
    return new Cursor() {
      private int chunk;
      private long left;
      private long sample;
      private int run;

      @Override
      public boolean next(Row row) throws IOException {
        while (left == 0) {
          if (chunk == starts.length) {
            return false;
          }
          left = length(in.at(starts[chunk++]));
        }
        left--;
        int stampBytes = in.u8();
        in.at(in.position() + stampBytes);
        for (int i = 0; i < count; i++) {
          all[i] = value(in);
        }
        for (int i = 0; i < row.values.length; i++) {
          row.values[i] = all[wanted.get(i).index()];
        }
        if (run < clock.runs().size() && clock.runs().get(run).firstSample() == sample) {
          row.time = clock.start(clock.runs().get(run)) - origin;
          row.rate = clock.trueRate(clock.runs().get(run++));
        }
        sample++;
        return true;
      }
    };
  }
}
