package io.myolake.agent.format;

import io.myolake.agent.internal.BulkCursor;
import io.myolake.agent.source.BlockBuilder;
import io.myolake.agent.source.Source;
import io.myolake.schemas.Block;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Recording;
import io.myolake.schemas.Reject;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stream of a file, in blocks. */
final class CursorSource implements Source {
  private static final int REJECTED_BYTES = 1 << 16;

  private final Recording recording;
  private final StreamInfo stream;
  private final Cursor cursor;
  private final Cursor.Row row;
  private final BlockBuilder builder;
  private final List<Double> scale;
  private final List<Double> offset;
  private SampleClock clock;
  private long next;

  /** Whether the row is read, and belongs to the next block. */
  private boolean held;

  /** Reads blocks of up to {@code capacity} samples. */
  CursorSource(Recording recording, ChannelGrouping.Group group, Cursor.Opener opener, int capacity)
      throws IOException {
    this.recording = recording;
    stream = group.stream();
    row = new Cursor.Row(group.channels().size());
    builder = new BlockBuilder(stream, recording.start(), capacity);
    clock = new SampleClock(0, recording.start(), stream.rate());
    scale = shortest(group.channels().stream().map(channel -> channel.line().scale()).toList(), 1);
    offset =
        shortest(group.channels().stream().map(channel -> channel.line().offset()).toList(), 0);
    cursor = opener.open(group.channels());
  }

  private static List<Double> shortest(List<Double> numbers, double usual) {
    List<Double> different = numbers.stream().distinct().toList();
    return different.size() > 1 ? numbers : different.get(0) == usual ? List.of() : different;
  }

  @Override
  public Recording recording() {
    return recording;
  }

  @Override
  public @Nullable Slice next() throws IOException {
    List<Reject> rejects = new ArrayList<>();
    int rejected = 0;
    while (!builder.isFull() && rejected < REJECTED_BYTES && (held || row.advance(cursor))) {
      if (row.skipped > 0 || !Double.isNaN(row.time)) {
        held = !builder.isEmpty();
        if (held) {
          break;
        }
        jump();
      }
      builder.add(row.values, null, null);
      next += cursor instanceof BulkCursor bulk ? 1 + builder.addFrom(bulk) : 1;
      if (row.reject != null) {
        rejects.add(row.reject);
        rejected += row.reject.bytes().remaining() + 256;
      }
    }
    if (builder.isEmpty()) {
      return null;
    }
    Block block = builder.build();
    Samples samples = block.samples();
    return new Slice(
        List.of(
            new Block(
                stream,
                block.firstSample(),
                new Samples(
                    samples.type(),
                    samples.channels(),
                    samples.count(),
                    samples.data(),
                    scale,
                    offset),
                block.gaps(),
                List.of(),
                clock,
                null)),
        rejects);
  }

  /** A new time is a break, even where it leaves no room for a missing sample. */
  private void jump() {
    long skipped = row.skipped;
    if (!Double.isNaN(row.time)) {
      Instant time = Micros.after(recording.start(), Math.max(-1e10, Math.min(1e10, row.time)));
      double late = Micros.secondsBetween(clock.timeOf(next), time);
      skipped = next == 0 ? 0 : Math.max(1, Math.round(late * stream.rate()));
      clock =
          new SampleClock(next + skipped, time, Double.isNaN(row.rate) ? stream.rate() : row.rate);
    }
    builder.skip(skipped);
    next += skipped;
  }

  @Override
  public void close() throws IOException {
    cursor.close();
  }
}
