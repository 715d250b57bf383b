package io.myolake.runtime.internal.ingest;

import io.myolake.agent.source.Survey;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.internal.damage.HeldRecordings;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.StreamInfo;
import io.myolake.settings.Numbers;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the lake holds of the recordings that are being run, and of their subjects' others.
 *
 * @param lacking those that have lost frames with a damaged file
 */
record StoredCopies(Map<RecordingId, StoredRecording> recordings, Set<RecordingId> lacking) {
  static StoredCopies of(HomeFolder home, List<Survey> surveys) throws IOException {
    if (!surveys.isEmpty() && Lake.existsIn(home.lake())) {
      try (Lake lake = Lake.open(home.lake())) {
        if (lake.has(LakeTable.TOTALS)) {
          return new StoredCopies(
              StoredRecording.ofSubjects(
                  lake, surveys.stream().map(survey -> survey.recording().id()).toList()),
              Loss.lackingFrames(lake));
        }
      }
    }
    return new StoredCopies(Map.of(), Set.of());
  }

  /**
   * How the streams or the start of an input differ from those under its name, as when a later
   * Myolake reads a file better.
   */
  Optional<String> difference(HomeFolder home, Survey survey) throws IOException {
    StoredRecording stored = recordings.get(survey.recording().id());
    if (stored == null) {
      return Optional.empty();
    }
    Map<String, Long> lengths =
        stored.totals().stream()
            .collect(
                Collectors.toMap(
                    StoredRecording.Totals::stream,
                    totals -> totals.samples() + totals.missing(),
                    (a, b) -> a));
    String was;
    try (Lake lake = Lake.open(home.lake())) {
      was =
          describe(
              stored.recording(),
              lake.rows(LakeTable.STREAMS, Subject.rowsOf(stored.id())).stream()
                  .map(FrameRows::stream)
                  .map(stream -> describe(stream, lengths.getOrDefault(stream.name(), 0L))));
    }
    String now =
        describe(
            survey.recording(),
            survey.streams().stream()
                .map(facts -> describe(facts.stream(), facts.samples() + facts.missing())));
    return was.equals(now)
        ? Optional.empty()
        : Optional.of("It is stored as " + was + ". It now reads as " + now);
  }

  private static String describe(Recording recording, Stream<String> streams) {
    return streams.sorted().collect(Collectors.joining("; "))
        + (recording.startKnown() ? ", from " + recording.start() : "");
  }

  private static String describe(StreamInfo stream, long samples) {
    return stream.name()
        + " with "
        + samples
        + " samples at "
        + Numbers.plain(stream.rate())
        + " Hz"
        + (stream.unit() == null ? "" : " in " + stream.unit())
        + " of "
        + Found.list(stream.channels());
  }

  /** Whether a recording needs nothing more from its file. */
  boolean isWhole(RecordingId id) {
    StoredRecording stored = recordings.get(id);
    return stored != null && stored.isWhole() && !lacking.contains(id);
  }

  /**
   * Reads the frames of those that are stored, since a user who hears of a sound copy may delete
   * the original.
   */
  Map<RecordingId, String> damaged(HomeFolder home, Collection<RecordingId> ids)
      throws IOException {
    List<RecordingId> stored = ids.stream().filter(recordings::containsKey).toList();
    if (stored.isEmpty()) {
      return Map.of();
    }
    try (Lake lake = Lake.open(home.lake())) {
      return HeldRecordings.damaged(lake, stored);
    }
  }
}
