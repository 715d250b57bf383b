package io.myolake.lakehouse.internal.damage;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.internal.study.Amendment;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;

/**
 * Makes rows of recordings again from the frames, when their file has gone with its spare. What
 * reprocess has changed in them is known only as far as the derived rows show it.
 */
final class RecordingRepair {
  /** No recording has this basis, so reprocessing replaces it. */
  private static final String UNKNOWN_BASIS = "unknown";

  private RecordingRepair() {}

  /** Adds a row for each of these recordings that has none in a sound file. */
  static void run(Lake lake, List<RecordingId> held, String usualRecipe) throws IOException {
    Change change = new Change(lake, LakeTable.RECORDINGS);
    for (Subject subject : held.stream().map(Subject::of).distinct().toList()) {
      Set<RecordingId> lacking =
          held.stream()
              .filter(id -> Subject.of(id).equals(subject))
              .collect(Collectors.toCollection(HashSet::new));
      Set<Long> taken = new HashSet<>();
      SoundRows.scan(
          lake,
          LakeTable.RECORDINGS,
          subject.rows(),
          List.of("arrival"),
          row -> {
            if (Subject.of(row.id()).equals(subject)) {
              lacking.remove(row.id());
              taken.add(row.whole("arrival"));
            }
          });
      Map<RecordingId, String> recipes = new HashMap<>();
      SoundRows.scan(
          lake,
          LakeTable.QUALITY,
          subject.rows(),
          List.of("recipe"),
          row -> recipes.put(row.id(), row.text("recipe")));
      Map<RecordingId, String> excluded = Amendment.exclusions(lake, subject);
      long arrival = 0;
      for (Recording recording : inOrderOfArrival(lake, subject, lacking)) {
        while (!taken.add(arrival)) {
          arrival++;
        }
        RecordingId id = recording.id();
        change
            .row(id.study(), id.subject())
            .with("session", id.session())
            .with("recording", id.name())
            .with("start_time", recording.start())
            .with("start_known", recording.startKnown())
            .with("device", recording.device())
            .with("placement", recording.placement())
            .with("reference", recording.reference())
            .with("content", recording.content())
            .with("attributes", new TreeMap<>(RecordingFacts.withoutOwn(recording).attributes()))
            .with("visit", recording.attributes().get(RecordingFacts.VISIT))
            .with("time_zone", RecordingFacts.zone(recording).map(ZoneId::getId).orElse(null))
            .with("excluded", excluded.get(id))
            .with("recipe", recipes.getOrDefault(id, usualRecipe))
            .with("arrival", arrival)
            .with("basis", UNKNOWN_BASIS)
            .add();
      }
    }
    change.commit();
  }

  private static List<Recording> inOrderOfArrival(Lake lake, Subject subject, Set<RecordingId> ids)
      throws IOException {
    Map<RecordingId, TableRow> firsts = new HashMap<>();
    Comparator<TableRow> byArrival = Comparator.comparingLong(row -> row.whole("arrival"));
    SoundRows.scan(
        lake,
        LakeTable.FRAMES,
        subject.rows(),
        FrameRows.recordingColumns("arrival", "recording_start"),
        row -> {
          if (ids.contains(row.id())) {
            firsts.merge(row.id(), row, BinaryOperator.minBy(byArrival));
          }
        });
    return firsts.values().stream()
        .sorted(byArrival)
        .map(row -> FrameRows.recording(row, "recording_start"))
        .toList();
  }
}
