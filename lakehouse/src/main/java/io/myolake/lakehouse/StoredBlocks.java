package io.myolake.lakehouse;

import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.schemas.Block;
import io.myolake.schemas.Micros;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.iceberg.expressions.Expressions;

/** Reads a part of one recording from the frames table, by time. */
public final class StoredBlocks {
  private StoredBlocks() {}

  /**
   * From a recording's first sample to just after its last.
   *
   * @param longest the length of its longest frame
   */
  public record Extent(Instant start, Instant end, Duration longest) {
    private Extent with(Extent other) {
      return new Extent(
          Collections.min(List.of(start, other.start)),
          Collections.max(List.of(end, other.end)),
          Collections.max(List.of(longest, other.longest)));
    }
  }

  /** Empty if no sample of it is stored. */
  public static Optional<Extent> extent(Lake lake, RecordingId id) throws IOException {
    Map<RecordingId, Extent> extents = new HashMap<>();
    lake.scan(
        LakeTable.FRAMES,
        Subject.rowsOf(id),
        columns(),
        row -> {
          Instant start = row.time("start_time");
          Instant end = row.time("end_time");
          if (end.isAfter(start)) {
            extents.merge(
                row.id(), new Extent(start, end, Duration.between(start, end)), Extent::with);
          }
        });
    return Optional.ofNullable(extents.get(id));
  }

  /**
   * The blocks of one stream in the frames that reach into a span, in order. Each is decoded when
   * it is asked for.
   *
   * @param longest as in {@link Extent}: files are known by their frames' starts alone
   */
  public static List<Supplier<Block>> within(
      Lake lake, RecordingId id, String stream, Instant from, Instant to, Duration longest)
      throws IOException {
    NavigableMap<Long, Supplier<Block>> blocks = new TreeMap<>();
    lake.scan(
        LakeTable.FRAMES,
        Expressions.and(
            Subject.rowsOf(id),
            Expressions.greaterThanOrEqual("start_time", Micros.of(from.minus(longest))),
            Expressions.lessThanOrEqual("start_time", Micros.of(to))),
        columns("blocks"),
        row -> {
          if (row.time("end_time").isAfter(from)
              && !row.time("start_time").isAfter(to)
              && row.id().equals(id)) {
            FrameRows.structs(row, "blocks").stream()
                .filter(block -> block.text("stream").equals(stream))
                .forEach(
                    block -> blocks.put(block.whole("first_sample"), () -> FrameRows.block(block)));
          }
        });
    return List.copyOf(blocks.values());
  }

  private static List<String> columns(String... more) {
    return Stream.concat(
            Stream.of("study", "subject", "session", "recording", "start_time", "end_time"),
            Stream.of(more))
        .toList();
  }
}
