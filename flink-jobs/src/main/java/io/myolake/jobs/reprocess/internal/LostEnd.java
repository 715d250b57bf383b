package io.myolake.jobs.reprocess.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Gap;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.Samples;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Ends a recording whose last frames are no longer stored. Its totals still say how long it was, so
 * the rest becomes a gap.
 */
final class LostEnd {
  private final StoredRecording recording;
  private final Map<String, Block> latestBlocks = new HashMap<>();
  private StoredFrames.@Nullable Stored latest;

  LostEnd(StoredRecording recording) {
    this.recording = recording;
  }

  /** Takes its stored frames, in order. */
  void saw(StoredFrames.Stored stored) {
    latest = stored;
    stored.frame().blocks().forEach(block -> latestBlocks.put(block.stream().name(), block));
  }

  Instant arrival() {
    return latest == null ? recording.recording().start() : latest.origin().time();
  }

  /** A last frame in which each stream's last sample is missing; empty if none is needed. */
  Optional<Frame> standIn(Lake lake) throws IOException {
    if (!recording.ended() || (latest != null && latest.frame().last())) {
      return Optional.empty();
    }
    Map<String, StreamInfo> streams = new HashMap<>();
    lake.rows(LakeTable.STREAMS, Subject.rowsOf(recording.id()))
        .forEach(row -> streams.put(row.text("stream"), FrameRows.stream(row)));
    List<Block> blocks = new ArrayList<>();
    for (StoredRecording.Totals totals : recording.totals()) {
      Block before = latestBlocks.get(totals.stream());
      StreamInfo stream = before == null ? streams.get(totals.stream()) : before.stream();
      long end = totals.samples() + totals.missing();
      if (stream != null && end > (before == null ? 0 : before.endSample())) {
        blocks.add(
            new Block(
                stream,
                end - 1,
                Samples.pack(SampleType.INT8, new double[stream.channels().size()][1], 1),
                List.of(new Gap(end - 1, 1, null)),
                List.of(),
                before == null ? new SampleClock(end, totals.end(), stream.rate()) : before.clock(),
                null));
      }
    }
    return Optional.of(
        new Frame(
            recording.recording(),
            latest == null ? 0 : latest.frame().series(),
            latest == null ? 0 : latest.frame().sequence() + 1,
            true,
            blocks,
            List.of()));
  }
}
