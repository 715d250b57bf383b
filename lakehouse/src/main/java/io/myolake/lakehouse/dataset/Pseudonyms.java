package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.internal.KeyedNames;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.schemas.Block;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.StreamInfo;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a dataset's de-identified export its names and dates. */
final class Pseudonyms extends KeyedNames {
  Pseudonyms(byte[] key) {
    super(key);
  }

  RecordingId of(RecordingId id) {
    return new RecordingId(
        study(id.study()),
        subject(Subject.of(id)),
        name("session", id.subjectKey(), id.session()),
        name("recording", id.subjectKey(), id.session(), id.name()));
  }

  /** A recording without its device, placement and attributes. */
  Recording of(Recording recording) {
    return new Recording(
        of(recording.id()),
        recording.start().plus(shift(Subject.of(recording.id()))),
        recording.startKnown(),
        null,
        null,
        recording.reference(),
        null,
        Map.of());
  }

  /**
   * A block without its events and the names of its stream and channels, which may be those of a
   * device.
   *
   * @param place that of its stream among the recording's, from 1
   */
  Block of(RecordingId id, Block block, int place) {
    StreamInfo own = block.stream();
    Map<String, String> attributes = new HashMap<>(own.attributes());
    attributes.keySet().retainAll(Set.of("minimum", "maximum"));
    SampleClock clock = block.clock();
    return new Block(
        new StreamInfo(
            own.modality() + (own.name().equals(own.modality().toString()) ? "" : "-" + place),
            own.modality(),
            own.layout(),
            own.rate(),
            own.unit(),
            StreamInfo.numbered(own.channels().size()),
            attributes),
        block.firstSample(),
        block.samples(),
        block.gaps(),
        block.marks().stream()
            .filter(
                mark -> Set.of(Mark.LABEL, Mark.POSITION, Mark.EXCITATION).contains(mark.kind()))
            .toList(),
        new SampleClock(clock.sample(), clock.time().plus(shift(Subject.of(id))), clock.rate()),
        null);
  }

  /** Makes the views windows and pinned show the new names and dates. */
  void applyTo(Windows windows, List<RecordingId> recordings) throws SQLException {
    String names =
        recordings.stream()
            .map(
                id -> {
                  RecordingId shown = of(id);
                  return Stream.of(
                          id.subject(),
                          id.session(),
                          id.name(),
                          shown.study(),
                          shown.subject(),
                          shown.session(),
                          shown.name())
                      .map(Sql::literal)
                      .collect(
                          Collectors.joining(
                              ", ", "(", ", " + shift(Subject.of(id)).toDays() + ")"));
                })
            .collect(Collectors.joining(", "));
    windows.database.execute(
        "create table pseudonyms (subject text, session text, recording text, a text, b text, c text, d text, days integer);"
            + (names.isEmpty() ? "" : "insert into pseudonyms values " + names));
    for (String view : List.of("windows", "pinned")) {
      windows.database.execute(
          """
          alter view %1$s rename to own_%1$s;
          create view %1$s as
          select v.* replace (a as study, b as subject, c as session, d as recording, start_time + to_days(days) as start_time)
          from own_%1$s v join pseudonyms using (subject, session, recording)
          """
              .formatted(view));
    }
  }

  /** Takes what could name somebody out of a card. */
  void applyTo(Map<String, @Nullable Object> card, Dataset dataset, List<String> subjects) {
    card.keySet()
        .removeAll(
            Set.of("dataset", "created", "condition", "tag", "snapshots", "channels", "stream"));
    card.put("study", study(dataset.study()));
    card.put(
        "subjects",
        subjects.stream()
            .map(name -> subject(new Subject(dataset.study(), name)))
            .sorted()
            .toList());
    card.put("split", dataset.split().replaceFirst("(?s);.*", ""));
    if (card.get("recipe_settings") instanceof Map<?, ?> settings) {
      settings.remove("template");
    }
    if (card.get("target_ranges") instanceof Map<?, ?> ranges) {
      Map<String, Object> renamed = new TreeMap<>();
      ranges.forEach(
          (name, own) -> renamed.put(subject(new Subject(dataset.study(), name.toString())), own));
      card.put("target_ranges", renamed);
    }
    card.put("deidentified", true);
  }
}
