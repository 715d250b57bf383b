package io.myolake.runtime.internal.mend;

import io.myolake.agent.internal.NamedColumns;
import io.myolake.agent.internal.StatedFacts;
import io.myolake.agent.text.Times;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.FrameRows;
import io.myolake.lakehouse.internal.damage.FramesLeft;
import io.myolake.lakehouse.internal.damage.Loss;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.schemas.Block;
import io.myolake.schemas.Frame;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleClock;
import io.myolake.schemas.StreamInfo;
import io.myolake.schemas.internal.Muscle;
import io.myolake.schemas.internal.RecordingFacts;
import io.myolake.settings.Setting;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code recording set} changes. An empty value takes a fact away. Its methods throw
 * IllegalArgumentException with what to change.
 */
public final class RecordingEdit {
  private static final List<String> OF_RECORDING =
      List.of(
          "study",
          "subject",
          "session",
          "recording",
          "start",
          "device",
          "placement",
          "reference",
          RecordingFacts.VISIT,
          RecordingFacts.TIME_ZONE,
          RecordingFacts.MUSCLES,
          Mark.LABEL,
          Mark.POSITION);

  private final Map<String, String> facts = new HashMap<>();
  private final StreamEdit streams;

  /** The stream is the one whose facts change; null for the only one, or else emg. */
  public RecordingEdit(Map<String, String> given, @Nullable String stream) {
    given.forEach((key, value) -> facts.put(NamedColumns.name(key), value.strip()));
    Setting.of(facts)
        .entries("fact", Stream.concat(OF_RECORDING.stream(), StreamEdit.KEYS.stream()).toList());
    if (facts.isEmpty()) {
      throw new IllegalArgumentException(
          "Missing facts: write what is to change, such as subject=p02 or rate=2000");
    }
    facts.forEach(
        (key, value) -> {
          if (!value.isEmpty() && !StreamEdit.KEYS.contains(key)) {
            Limits.checkText(key, value);
          }
        });
    streams = new StreamEdit(facts, stream);
  }

  /** The changes to some recordings that have ended. */
  public List<Mend> of(Lake lake, List<StoredRecording> chosen) throws IOException {
    if (chosen.size() > 1 && facts.containsKey("start")) {
      throw new IllegalArgumentException(
          "Invalid start for "
              + chosen.size()
              + " recordings: it is that of one. Choose with --session and --recording");
    }
    Map<RecordingId, List<StreamInfo>> stored = new HashMap<>();
    Set<RecordingId> local = new HashSet<>();
    for (Subject subject : chosen.stream().map(each -> Subject.of(each.id())).distinct().toList()) {
      lake.rows(LakeTable.STREAMS, subject.rows())
          .forEach(
              row ->
                  stored
                      .computeIfAbsent(row.id(), id -> new ArrayList<>())
                      .add(FrameRows.stream(row)));
      local.addAll(FramesLeft.withAttribute(lake, subject, RecordingFacts.LOCAL_START));
    }
    Set<RecordingId> lacking = Loss.lackingFrames(lake);
    StudyPlan.All plans = StudyPlan.all(lake);
    List<Mend> mends = new ArrayList<>();
    for (StoredRecording each : chosen) {
      if (lacking.contains(each.id())) {
        throw new IOException(
            "Cannot change "
                + each.id()
                + ": it has lost frames with a damaged file. Run its file again first, or use run --replace");
      }
      of(each, stored.getOrDefault(each.id(), List.of()), local.contains(each.id()), plans)
          .ifPresent(mends::add);
    }
    return mends;
  }

  /** The facts of a recording as a whole. */
  static Map<String, String> describe(StoredRecording stored) {
    Recording recording = stored.recording();
    Map<String, String> facts = new TreeMap<>(RecordingFacts.withoutOwn(recording).attributes());
    facts.putAll(
        Map.of(
            "study",
            stored.id().study(),
            "subject",
            stored.id().subject(),
            "session",
            stored.id().session(),
            "recording",
            stored.id().name(),
            "start",
            recording.startKnown() ? recording.start().toString() : "",
            "device",
            Objects.toString(recording.device(), ""),
            "placement",
            Objects.toString(recording.placement(), ""),
            "reference",
            String.valueOf(recording.reference()),
            "content",
            Objects.toString(recording.content(), ""),
            "samples",
            stored.totals().stream()
                .map(totals -> String.valueOf(totals.samples()))
                .collect(Collectors.joining(","))));
    facts.values().removeIf(String::isEmpty);
    return facts;
  }

  /**
   * The change to a recording; empty if there is none.
   *
   * @param local whether its start was written without a zone
   */
  private Optional<Mend> of(
      StoredRecording stored, List<StreamInfo> own, boolean local, StudyPlan.All plans) {
    Recording old = stored.recording();
    Map<String, StreamEdit.Edited> edited = streams.of(own);
    Recording next =
        recording(local ? old.withAttribute(RecordingFacts.LOCAL_START, "true") : old, plans);
    String muscles = next.attributes().get(RecordingFacts.MUSCLES);
    for (StreamEdit.Edited stream : edited.values()) {
      if (muscles != null
          && !facts.containsKey(RecordingFacts.MUSCLES)
          && Muscle.fit(Muscle.listed(muscles), stream.after())) {
        next = next.withAttribute(RecordingFacts.MUSCLES, stream.following(muscles));
      }
    }
    StatedFacts.misfit(
            next,
            own.stream()
                .map(
                    stream ->
                        Optional.ofNullable(edited.get(stream.name()))
                            .map(StreamEdit.Edited::after)
                            .orElse(stream))
                .toList())
        .filter(reason -> facts.containsKey(RecordingFacts.MUSCLES))
        .ifPresent(
            reason -> {
              throw new IllegalArgumentException(reason);
            });
    StoredRecording after = Mend.with(stored, next);
    Map<String, String> was = describe(stored);
    Map<String, String> becomes = describe(after);
    edited.values().forEach(stream -> stream.describe(was, becomes));
    for (String kind : marks()) {
      was.put(kind, "as recorded");
      becomes.put(kind, facts.getOrDefault(kind, ""));
    }
    Duration shift = Duration.between(old.start(), next.start());
    Mend.Frames frames =
        (source, sink) ->
            source.read(
                stored.id(),
                each -> {
                  Frame frame = each.frame();
                  List<Block> blocks =
                      frame.blocks().stream()
                          .map(block -> block(block, edited.get(block.stream().name()), shift))
                          .toList();
                  sink.accept(
                      new StoredFrames.Stored(
                          new Frame(
                              frame.recording(),
                              frame.series(),
                              frame.sequence(),
                              frame.last(),
                              blocks,
                              frame.rejects()),
                          each.origin(),
                          each.number()));
                });
    return Optional.of(Mend.of(Mend.Action.SET, stored, after, frames, was, becomes))
        .filter(mend -> !mend.becomes().isEmpty());
  }

  private List<String> marks() {
    return Stream.of(Mark.LABEL, Mark.POSITION).filter(facts::containsKey).toList();
  }

  private @Nullable String optional(String key, @Nullable String old) {
    String value = facts.getOrDefault(key, Objects.toString(old, ""));
    return value.isEmpty() ? null : value;
  }

  private Recording recording(Recording old, StudyPlan.All plans) {
    RecordingId id = old.id();
    Recording next =
        new Recording(
            new RecordingId(
                facts.getOrDefault("study", id.study()),
                facts.getOrDefault("subject", id.subject()),
                facts.getOrDefault("session", id.session()),
                facts.getOrDefault("recording", id.name())),
            old.start(),
            old.startKnown(),
            optional("device", old.device()),
            optional("placement", old.placement()),
            facts.containsKey("reference")
                ? Setting.of(facts).get("reference").truth()
                : old.reference(),
            old.content(),
            old.attributes());
    if (!next.id().subjectKey().equals(id.subjectKey())
        && RecordingFacts.zone(old).equals(plans.zone(Subject.of(id)))
        && old.content() != null) {
      // The zone was the other subject's.
      next = plans.zoned(RecordingFacts.with(next, RecordingFacts.TIME_ZONE, null));
    }
    for (String name :
        StatedFacts.ATTRIBUTES.values().stream().filter(facts::containsKey).toList()) {
      String value = optional(name, null);
      next =
          RecordingFacts.with(next, name, value == null ? null : StatedFacts.checked(name, value));
    }
    String start = facts.get("start");
    if (start != null) {
      Times.Stamp stamp =
          Times.parse(start)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "Invalid start \""
                              + start
                              + "\": write it as ISO 8601, such as 2026-03-01T09:30:00Z"));
      next = RecordingFacts.with(next, RecordingFacts.LOCAL_START, null);
      return stamp.startOf(stamp.hasZone() ? next : plans.zoned(next));
    }
    return old.attributes().containsKey(RecordingFacts.LOCAL_START)
            && !RecordingFacts.zone(old).equals(RecordingFacts.zone(next))
        ? RecordingFacts.withLocalStart(
            next,
            LocalDateTime.ofInstant(old.start(), RecordingFacts.clock(old))
                .toInstant(ZoneOffset.UTC))
        : next;
  }

  private Block block(Block old, StreamEdit.@Nullable Edited stream, Duration shift) {
    Block block = stream == null ? old : stream.apply(old);
    List<Mark> marks = new ArrayList<>(block.marks());
    for (String kind : marks()) {
      marks.removeIf(mark -> mark.kind().equals(kind));
      String value = optional(kind, null);
      if (value != null) {
        marks.add(new Mark(kind, value, block.firstSample(), block.samples().count()));
      }
    }
    SampleClock clock = block.clock();
    return new Block(
        block.stream(),
        block.firstSample(),
        block.samples(),
        block.gaps(),
        marks,
        new SampleClock(clock.sample(), clock.time().plus(shift), clock.rate()),
        block.reception());
  }
}
