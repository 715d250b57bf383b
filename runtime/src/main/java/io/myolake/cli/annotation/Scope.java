package io.myolake.cli.annotation;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.schemas.RecordingId;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Finds the stored recordings that a row of annotations names. It throws IllegalArgumentException
 * with what there is.
 */
public final class Scope {
  private final Map<Subject, List<StoredRecording>> stored;
  private final Map<List<String>, List<StoredRecording>> found = new HashMap<>();

  public Scope(Collection<StoredRecording> recordings) {
    stored =
        recordings.stream()
            .sorted(Comparator.comparingLong(StoredRecording::arrival))
            .collect(Collectors.groupingBy(each -> Subject.of(each.id())));
  }

  /** An empty name matches any. There is at least one, and all are of one subject. */
  List<StoredRecording> of(String study, String subject, String session, String recording) {
    return found.computeIfAbsent(
        List.of(study, subject, session, recording),
        names -> {
          Subject who = subject(stored.keySet(), study, subject);
          return named(requireNonNull(stored.get(who)), session, recording, who.toString());
        });
  }

  /** Those that have some names. An empty name matches any, and there is at least one. */
  public List<StoredRecording> matching(
      String study, String subject, String session, String recording) {
    if (!subject.isEmpty()) {
      return of(study, subject, session, recording);
    }
    List<StoredRecording> all =
        stored.values().stream()
            .flatMap(List::stream)
            .sorted(Comparator.comparing(each -> each.id().subjectKey()))
            .toList();
    all = narrow(all, "study", study, RecordingId::study, "the home");
    return named(all, session, recording, "the selection");
  }

  private static List<StoredRecording> named(
      List<StoredRecording> all, String session, String recording, String place) {
    List<StoredRecording> own = narrow(all, "session", session, RecordingId::session, place);
    boolean exact = own.stream().anyMatch(each -> each.id().name().equals(recording));
    // A recording is named by its path, of which the file's name will do.
    return narrow(
        own,
        "recording",
        recording,
        id -> exact || !id.name().endsWith("/" + recording) ? id.name() : recording,
        place);
  }

  /** The one of some subjects who has this name, in this study unless that is empty. */
  public static Subject subject(Collection<Subject> all, String study, String name) {
    List<Subject> inStudy =
        all.stream().filter(subject -> study.isEmpty() || subject.study().equals(study)).toList();
    if (inStudy.isEmpty() && !study.isEmpty()) {
      throw new IllegalArgumentException(
          Found.unknown(
              "study",
              study,
              all.stream().map(Subject::study).distinct().sorted().toList(),
              "the home"));
    }
    List<Subject> named = inStudy.stream().filter(subject -> subject.name().equals(name)).toList();
    if (named.isEmpty()) {
      throw new IllegalArgumentException(
          Found.unknown(
              "subject",
              name,
              inStudy.stream().map(Subject::name).distinct().sorted().toList(),
              study.isEmpty() ? "the home" : "the study"));
    }
    if (named.size() > 1) {
      throw new IllegalArgumentException(
          "The studies "
              + Found.list(named.stream().map(Subject::study).sorted().toList())
              + " each have a subject \""
              + name
              + "\": name one with --study");
    }
    return named.get(0);
  }

  private static List<StoredRecording> narrow(
      List<StoredRecording> recordings,
      String what,
      String wanted,
      Function<RecordingId, String> name,
      String place) {
    List<StoredRecording> matching =
        recordings.stream()
            .filter(each -> wanted.isEmpty() || name.apply(each.id()).equals(wanted))
            .toList();
    if (matching.isEmpty()) {
      throw new IllegalArgumentException(
          Found.unknown(
              what,
              wanted,
              recordings.stream().map(each -> name.apply(each.id())).distinct().toList(),
              place));
    }
    return matching;
  }
}
