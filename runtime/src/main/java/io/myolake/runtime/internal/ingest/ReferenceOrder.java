package io.myolake.runtime.internal.ingest;

import io.myolake.agent.source.Survey;
import io.myolake.jobs.recording.Series;
import io.myolake.runtime.ProgressListener;
import io.myolake.schemas.Recording;
import io.myolake.signal.correction.Wearing;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Orders recordings so that a named reference comes first, and warns where a reference is not what
 * a user may think.
 */
final class ReferenceOrder {
  private ReferenceOrder() {}

  /**
   * Moves each session that is named as a reference to the front, beginning with a recording that
   * names it.
   */
  static List<Survey> namedFirst(List<Survey> surveys) {
    Set<List<String>> named = new HashSet<>();
    surveys.stream()
        .map(Survey::recording)
        .filter(Recording::reference)
        .forEach(recording -> named.add(session(recording)));
    return surveys.stream()
        .sorted(
            Comparator.comparingInt(
                survey ->
                    survey.recording().reference()
                        ? 0
                        : named.contains(session(survey.recording())) ? 1 : 2))
        .toList();
  }

  private static List<String> session(Recording recording) {
    return List.of(recording.id().subjectKey(), recording.id().session());
  }

  /**
   * Compares the references that the job has with those that it will have.
   *
   * @param given all of this run, in order
   * @param toSend those of them that the lake lacks
   */
  static void check(
      Collection<Recording> stored,
      List<Survey> given,
      List<Survey> toSend,
      ProgressListener listener) {
    Map<Series, Wearing> before = new HashMap<>();
    stored.stream()
        .sorted(Comparator.comparing(Recording::start))
        .forEach(recording -> claim(before, recording));
    Map<Series, Wearing> after = new HashMap<>(before);
    toSend.forEach(survey -> claim(after, survey.recording()));
    Set<String> warnings = new LinkedHashSet<>();
    for (Survey survey : given) {
      Recording recording = survey.recording();
      Wearing old = before.get(Series.of(recording));
      Wearing now = after.get(Series.of(recording));
      String subject = "Subject " + recording.id().subject() + ": ";
      if (now != null && old != null && !now.session().equals(old.session())) {
        warnings.add(
            subject
                + "session "
                + now.session()
                + " becomes the reference. Rows that are already stored stay corrected toward session "
                + old.session()
                + " until they are reprocessed");
      }
      if (now != null && recording.reference() && !now.session().equals(recording.id().session())) {
        boolean sent =
            toSend.stream()
                .anyMatch(
                    other ->
                        other.recording().reference()
                            && session(other.recording()).equals(session(recording)));
        warnings.add(
            subject
                + "the reference is session "
                + now.session()
                + ", not "
                + recording.id().session()
                + (sent
                    ? ": of several that are named, the last counts"
                    : ", which is already stored. To change that, use reprocess --reference"));
      }
    }
    warnings.forEach(listener::warn);
  }

  private static void claim(Map<Series, Wearing> references, Recording recording) {
    Wearing wearing =
        new Wearing(
            recording.id().session(),
            recording.startKnown() ? recording.start() : null,
            recording.reference());
    references.merge(Series.of(recording), wearing, Wearing::after);
  }
}
