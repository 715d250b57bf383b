package io.myolake.runtime;

import io.myolake.agent.text.Times;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.lakehouse.sql.internal.ArrowOutput;
import io.myolake.lakehouse.sql.internal.StreamSpan;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A span of one stream of a recording. It takes all of the only stream, or of emg, until it is
 * narrowed.
 */
public final class SamplesAction {
  private final HomeFolder home;
  private final RecordingSelection recordings;
  private @Nullable String stream;
  private @Nullable String from;
  private @Nullable String to;

  SamplesAction(HomeFolder home, RecordingSelection recordings) {
    this.home = home;
    this.recordings = recordings;
  }

  /** Takes this stream, unless it is null. */
  public SamplesAction ofStream(@Nullable String name) {
    stream = name;
    return this;
  }

  /**
   * From one bound up to another. Each is a sample's number from 0, seconds from that sample as in
   * 12.5s, a time in ISO 8601, or null for none.
   */
  public SamplesAction between(@Nullable String first, @Nullable String end) {
    from = first;
    to = end;
    return this;
  }

  /**
   * Writes an Arrow stream with a row for each instant, in which a missing value is NaN.
   *
   * @throws IllegalArgumentException for a bound that cannot be read
   */
  public void writeArrow(OutputStream out) throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      Lake lake = tables.lake();
      Closeable lease = lake.leases().take();
      try (lease) {
        List<StoredRecording> chosen = recordings.chosen(lake);
        if (chosen.size() > 1) {
          throw new IOException(
              "Cannot read the samples of "
                  + chosen.size()
                  + " recordings at once. Choose one of "
                  + Found.list(
                      chosen.stream()
                          .map(
                              each ->
                                  String.join(
                                      "/",
                                      each.id().subject(),
                                      each.id().session(),
                                      each.id().name()))
                          .toList()));
        }
        Recording recording = StudyPlan.all(lake).zoned(chosen.get(0).recording());
        StreamInfo own = stream(lake, recording.id());
        ArrowOutput.write(
            new StreamSpan(
                lake,
                recording.id(),
                own,
                bound(from, 0, recording, own),
                bound(to, Long.MAX_VALUE, recording, own)),
            out);
      }
    }
  }

  private StreamInfo stream(Lake lake, RecordingId id) throws IOException {
    List<StreamInfo> streams =
        lake.rows(LakeTable.STREAMS, Subject.rowsOf(id)).stream().map(FrameRows::stream).toList();
    List<String> names = streams.stream().map(StreamInfo::name).toList();
    String wanted = stream != null ? stream : names.size() == 1 ? names.get(0) : "emg";
    Found.require("stream", List.of(wanted), names, "the recording");
    return streams.get(names.indexOf(wanted));
  }

  private static StreamSpan.Bound bound(
      @Nullable String text, long absent, Recording recording, StreamInfo stream) {
    if (text == null || text.matches("\\d{1,18}")) {
      return StreamSpan.Bound.sample(text == null ? absent : Long.parseLong(text));
    }
    if (text.matches("\\d{1,9}(\\.\\d{1,9})? ?s")) {
      return StreamSpan.Bound.sample(
          Math.round(Double.parseDouble(text.replace("s", "")) * stream.rate()));
    }
    Times.Stamp time =
        Times.parse(text)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "Invalid bound \""
                            + text
                            + "\": write a sample's number, seconds such as 12.5s, or a time such as 2026-03-01T09:30:00Z"));
    return StreamSpan.Bound.time(time.startOf(recording).start());
  }
}
