package io.myolake.runtime.internal.ingest;

import io.myolake.agent.source.Survey;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.internal.damage.SoundRows;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.iceberg.expressions.Expressions;

/** Warns of files whose samples the home has, or is about to get, under another name. */
final class SameSamples {
  /**
   * Each pair of a file and another start, device or placement costs a digest. Beyond so many, only
   * equal ones are found.
   */
  private static final long MOST_PAIRS = 2_000_000;

  private static final int MOST_NAMED = 10;

  private SameSamples() {}

  static void warn(HomeFolder home, List<Survey> surveys, ProgressListener listener)
      throws IOException {
    Map<String, RecordingId> byContent = new HashMap<>();
    Map<List<?>, Recording> kinds = new HashMap<>();
    Consumer<Recording> note =
        recording -> {
          if (recording.content() != null) {
            byContent.putIfAbsent(recording.content(), recording.id());
            kinds.putIfAbsent(
                Arrays.asList(
                    recording.startKnown() ? recording.start() : null,
                    recording.device(),
                    recording.placement()),
                recording);
          }
        };
    if (!surveys.isEmpty() && Lake.existsIn(home.lake())) {
      try (Lake lake = Lake.open(home.lake())) {
        if (lake.has(LakeTable.RECORDINGS)) {
          // Another subject's damaged file must not stop a run.
          SoundRows.scan(
              lake,
              LakeTable.RECORDINGS,
              Expressions.alwaysTrue(),
              FrameRows.recordingColumns("start_time"),
              row -> note.accept(FrameRows.recording(row, "start_time")));
        }
      }
    }
    boolean thorough = (long) (kinds.size() + surveys.size()) * surveys.size() <= MOST_PAIRS;
    List<String> found = new ArrayList<>();
    for (Survey survey : surveys) {
      Recording own = survey.recording();
      survey.contentsAs(thorough ? kinds.values() : List.of(own)).stream()
          .map(byContent::get)
          .filter(other -> other != null && !other.equals(own.id()))
          .findFirst()
          .ifPresent(
              other ->
                  found.add(
                      "The samples of "
                          + own.id()
                          + " are also those of "
                          + other
                          + ". If one is a mistake, use recording remove"));
      note.accept(own);
    }
    found.stream().limit(MOST_NAMED).forEach(listener::warn);
    if (found.size() > MOST_NAMED) {
      listener.warn((found.size() - MOST_NAMED) + " more recordings have the samples of another");
    }
  }
}
