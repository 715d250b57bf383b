package io.myolake.runtime.internal.ingest;

import io.myolake.agent.source.Survey;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.runtime.ProgressListener;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.mend.Replacements;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Which recordings to send, given what the lake holds. Refusals are reported as they are found. */
final class SendPlan {
  private final List<Survey> toSend = new ArrayList<>();
  private final ProgressListener listener;
  private final Map<RecordingId, @Nullable String> contents = new HashMap<>();
  private final Map<Copy, RecordingId> copies = new HashMap<>();
  private final Set<String> otherRecipes = new TreeSet<>();
  private int unchanged;
  private int refused;

  /** The same file, whatever path led to it. */
  private record Copy(
      String subjectKey, String session, String fileName, @Nullable String content) {
    static Copy of(RecordingId id, @Nullable String content) {
      return new Copy(
          id.subjectKey(),
          id.session(),
          id.name().substring(id.name().lastIndexOf('/') + 1),
          content);
    }
  }

  SendPlan(
      List<Survey> surveys,
      StoredCopies stored,
      HomeFolder home,
      Recipe recipe,
      ProgressListener listener)
      throws IOException {
    this.listener = listener;
    for (StoredRecording known : stored.recordings().values()) {
      Recording recording = known.recording();
      contents.put(recording.id(), recording.content());
      copies.put(Copy.of(recording.id(), recording.content()), recording.id());
    }
    Set<Subject> withdrawn = home.withdrawn();
    List<Survey> named = new ArrayList<>();
    for (Survey survey : surveys) {
      if (withdrawn.contains(Subject.of(survey.recording().id()))) {
        listener.error(withdrawn(survey.recording().id()));
        refused++;
      } else {
        settleName(survey, stored, home).map(survey::named).ifPresent(named::add);
      }
    }
    Map<RecordingId, String> damaged =
        stored.damaged(home, named.stream().map(survey -> survey.recording().id()).toList());
    Set<RecordingId> planned = new HashSet<>();
    Map<String, RecordingId> otherFacts = new TreeMap<>();
    for (Survey survey : named) {
      RecordingId id = survey.recording().id();
      StoredRecording known = stored.recordings().get(id);
      if (known != null && !known.recipe().equals(recipe.id())) {
        otherRecipes.add(known.recipe());
      }
      List<String> differing =
          known == null
              ? List.of()
              : Replacements.otherFacts(known.recording(), survey.recording());
      if (!differing.isEmpty()) {
        otherFacts.putIfAbsent(String.join(" and ", differing), id);
      }
      if (damaged.containsKey(id)) {
        listener.error(
            "Cannot store "
                + id
                + ": its stored copy is damaged ("
                + damaged.get(id)
                + "). Run repair --yes, and then this again");
        refused++;
      } else if (stored.isWhole(id) || !planned.add(id)) {
        unchanged++;
      } else {
        toSend.add(survey);
      }
    }
    otherFacts.forEach(
        (facts, id) ->
            listener.warn(
                "Recordings that are already stored keep their "
                    + facts
                    + ", such as "
                    + id
                    + ". To change that, use recording set or run --replace"));
    if (!otherRecipes.isEmpty()) {
      listener.warn(
          "Recordings that are already stored keep the features of recipe "
              + String.join(", ", otherRecipes)
              + ". To give them this one, use reprocess");
    }
  }

  /**
   * The name under which the recording is or will be stored; empty if that name has other content.
   */
  private Optional<RecordingId> settleName(Survey survey, StoredCopies stored, HomeFolder home)
      throws IOException {
    Recording recording = survey.recording();
    RecordingId id = recording.id();
    if (contents.containsKey(id)) {
      if (Objects.equals(contents.get(id), recording.content())) {
        return Optional.of(id);
      }
      listener.error(conflict(id));
      stored.difference(home, survey).ifPresent(listener::error);
      refused++;
      return Optional.empty();
    }
    RecordingId first = copies.putIfAbsent(Copy.of(id, recording.content()), id);
    if (first != null) {
      listener.warn(
          id.name()
              + ": the session has this very file as \""
              + first.name()
              + "\", so it is not stored twice");
      return Optional.of(first);
    }
    contents.put(id, recording.content());
    return Optional.of(id);
  }

  static String withdrawn(RecordingId id) {
    return "Cannot store " + id + ": its subject has been withdrawn";
  }

  static String conflict(RecordingId id) {
    return "Cannot store "
        + id
        + ": that name is taken by other content (its samples, labels, start, rate or channels differ)."
        + " If this is another recording, give it another --recording or --session. If the stored one is wrong, add --replace";
  }

  List<Survey> toSend() {
    return toSend;
  }

  int unchanged() {
    return unchanged;
  }

  int refused() {
    return refused;
  }
}
