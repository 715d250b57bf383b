package io.myolake.lakehouse.sql.internal;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.internal.parquet.ParquetRows;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.Block;
import io.myolake.schemas.Micros;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;
import org.jspecify.annotations.Nullable;

/**
 * Some successive samples of one stream. Only the blocks that reach into it are decoded, with about
 * one file in memory. The caller holds a lease on the lake's files.
 */
public final class StreamSpan {
  /** The values that are given at once. The widest stream has 32 instants in so many. */
  static final int MOST_VALUES = 1 << 17;

  private static final List<String> NAMES = List.of("study", "subject", "session", "recording");
  private static final List<String> EXTENTS =
      Stream.of("stream", "first_sample", "samples", "clock_sample", "clock_time", "clock_rate")
          .map(field -> "blocks.element." + field)
          .toList();

  private final Table table;
  private final RecordingId id;
  private final StreamInfo stream;

  /** The files that are needed, by the first sample that each has of the span. */
  private final NavigableMap<Long, DataFile> files = new TreeMap<>();

  private long first = Long.MAX_VALUE;
  private final long end;
  private final @Nullable Instant start;

  /** Says where a span begins or ends: the number of a sample, by the clock of a block near it. */
  public interface Bound extends ToLongFunction<SampleClock> {
    static Bound sample(long number) {
      return clock -> number;
    }

    /** The first sample at or after a time. */
    static Bound time(Instant time) {
      return clock -> {
        long near =
            clock.sample() + Math.round(Micros.secondsBetween(clock.time(), time) * clock.rate());
        return clock.timeOf(near).isBefore(time) ? near + 1 : near;
      };
    }
  }

  /** Takes instants, with their channels side by side and NaN for each value that is missing. */
  public interface Sink {
    void accept(double[] values, int instants) throws IOException;
  }

  /** From one bound up to another, as far as the stream reaches. */
  public StreamSpan(Lake lake, RecordingId id, StreamInfo stream, Bound from, Bound to)
      throws IOException {
    this.id = id;
    this.stream = stream;
    List<DataFile> planned =
        requireNonNull(
            Swap.files(lake, List.of(LakeTable.FRAMES), name -> Subject.rowsOf(id))
                .get(LakeTable.FRAMES));
    table = lake.table(LakeTable.FRAMES);
    // Where a bound falls into a gap, the clock of the block before or after it counts.
    long latest = 0;
    SampleClock firstClock = null;
    long opens = Long.MAX_VALUE;
    long closes = 0;
    long lastFirst = -1;
    for (DataFile file : planned) {
      long own = Long.MAX_VALUE;
      for (TableRow block : blocks(file, EXTENTS)) {
        SampleClock clock =
            new SampleClock(
                block.whole("clock_sample"), block.time("clock_time"), block.number("clock_rate"));
        long begins = block.whole("first_sample");
        long beyond = begins + block.integer("samples");
        latest = Math.max(latest, beyond);
        if (beyond > from.applyAsLong(clock) && begins < opens) {
          opens = begins;
          first = from.applyAsLong(clock);
          firstClock = clock;
        }
        if (begins < to.applyAsLong(clock) && begins > lastFirst) {
          lastFirst = begins;
          closes = to.applyAsLong(clock);
        }
        own =
            beyond > from.applyAsLong(clock) && begins < to.applyAsLong(clock)
                ? Math.min(own, begins)
                : own;
      }
      if (own != Long.MAX_VALUE) {
        files.put(own, file);
      }
    }
    first = Math.min(Math.max(0, first), latest);
    end =
        Math.max(
            first,
            Math.min(
                latest, lastFirst < 0 && firstClock != null ? to.applyAsLong(firstClock) : closes));
    start = firstClock == null ? null : firstClock.timeOf(first);
  }

  private List<TableRow> blocks(DataFile file, List<String> fields) throws IOException {
    List<TableRow> blocks = new ArrayList<>();
    Schema columns = table.schema().select(Stream.concat(NAMES.stream(), fields.stream()).toList());
    try (CloseableIterable<Record> rows =
        ParquetRows.checked(table, file, columns, Subject.rowsOf(id))) {
      for (Record record : rows) {
        TableRow row = new TableRow(record);
        if (row.id().equals(id)) {
          FrameRows.structs(row, "blocks").stream()
              .filter(block -> block.text("stream").equals(stream.name()))
              .forEach(blocks::add);
        }
      }
    }
    return blocks;
  }

  public StreamInfo stream() {
    return stream;
  }

  /** As a tree for JSON. */
  Map<String, @Nullable Object> describe() {
    Map<String, @Nullable Object> facts = new LinkedHashMap<>();
    facts.put("stream", stream.name());
    facts.put("rate", stream.rate());
    facts.put("unit", stream.unit());
    facts.put("channels", stream.channels());
    facts.put("first_sample", first);
    facts.put("samples", end - first);
    facts.put("start_time_us", start == null ? null : Micros.of(start));
    return facts;
  }

  /** Gives every instant of it, in order. */
  public void read(Sink sink) throws IOException {
    Pieces pieces = new Pieces(sink);
    NavigableMap<Long, TableRow> waiting = new TreeMap<>();
    for (Map.Entry<Long, DataFile> file : files.entrySet()) {
      for (TableRow block : blocks(file.getValue(), List.of("blocks"))) {
        long begins = block.whole("first_sample");
        if (begins < end && begins + block.integer("samples") > first) {
          waiting.put(begins, block);
        }
      }
      long next = Objects.requireNonNullElse(files.higherKey(file.getKey()), Long.MAX_VALUE);
      while (!waiting.isEmpty() && waiting.firstKey() < next) {
        Block block = FrameRows.block(waiting.pollFirstEntry().getValue());
        if (!block.stream().equals(stream)) {
          throw new IOException(
              "Cannot read "
                  + id
                  + ": its stream \""
                  + stream.name()
                  + "\" changes at sample "
                  + block.firstSample()
                  + ". See the table rejects");
        }
        pieces.advance(block.firstSample(), null, 0);
        pieces.advance(Math.min(end, block.endSample()), block.values(), block.firstSample());
      }
    }
    pieces.advance(end, null, 0);
    pieces.flush();
  }

  /** Lays channels side by side, in pieces of one size. */
  private final class Pieces {
    private final Sink sink;
    private final int channels = stream.channels().size();
    private final double[] values = new double[MOST_VALUES];
    private long next = first;
    private int held;

    Pieces(Sink sink) {
      this.sink = sink;
    }

    /**
     * Goes on up to a sample, with values by channel that begin at another, or for null with a gap.
     */
    void advance(long until, double @Nullable [][] source, long sourceFirst) throws IOException {
      while (next < until) {
        int count = (int) Math.min(until - next, MOST_VALUES / channels - held);
        if (source == null) {
          Arrays.fill(values, held * channels, (held + count) * channels, Double.NaN);
        } else {
          int from = (int) (next - sourceFirst);
          for (int channel = 0; channel < channels; channel++) {
            double[] own = source[channel];
            for (int i = 0, at = held * channels + channel; i < count; i++, at += channels) {
              values[at] = own[from + i];
            }
          }
        }
        next += count;
        held += count;
        if (held == MOST_VALUES / channels) {
          flush();
        }
      }
    }

    void flush() throws IOException {
      if (held > 0) {
        sink.accept(values, held);
      }
      held = 0;
    }
  }
}
