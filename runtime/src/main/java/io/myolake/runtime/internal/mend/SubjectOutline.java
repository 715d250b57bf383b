package io.myolake.runtime.internal.mend;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.recording.Series;
import io.myolake.jobs.reprocess.internal.ReplayOrder;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.CorrectionMode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What some changes make of one subject's list of recordings.
 *
 * @param after all that the subject then has, with their new places
 * @param derived those of them whose rows are derived anew
 * @param outdated those that would be too, if they had ended
 * @param series those in which correction has other things to learn
 */
record SubjectOutline(
    Subject subject,
    List<StoredRecording> after,
    Set<RecordingId> derived,
    Set<RecordingId> outdated,
    Set<Series> series) {
  /** One for each subject who loses, gains or keeps a changed recording. */
  static List<SubjectOutline> of(Lake lake, List<Mend> mends) throws IOException {
    List<RecordingId> ids =
        mends.stream().flatMap(mend -> Stream.of(mend.before().id(), mend.id())).toList();
    Collection<StoredRecording> stored =
        ids.isEmpty() ? List.of() : StoredRecording.ofSubjects(lake, ids).values();
    Map<String, String> recipes = Recipes.all(lake);
    return ids.stream()
        .map(Subject::of)
        .distinct()
        .map(
            subject ->
                of(
                    subject,
                    stored.stream()
                        .filter(each -> Subject.of(each.id()).equals(subject))
                        .sorted(Comparator.comparingLong(StoredRecording::arrival))
                        .toList(),
                    mends,
                    recipes))
        .toList();
  }

  private static SubjectOutline of(
      Subject subject,
      List<StoredRecording> before,
      List<Mend> mends,
      Map<String, String> recipes) {
    SubjectOutline outline =
        new SubjectOutline(
            subject,
            arranged(subject, before, mends),
            new HashSet<>(),
            new HashSet<>(),
            new HashSet<>());
    Set<RecordingId> changed =
        mends.stream()
            .filter(
                mend ->
                    mend.after() != null
                        && mend.action() != Mend.Action.EXCLUDE
                        && Subject.of(mend.id()).equals(subject))
            .map(Mend::id)
            .collect(Collectors.toSet());
    outline.derived.addAll(changed);
    Map<Series, List<StoredRecording>> was = ReplayOrder.of(before, null);
    Map<Series, List<StoredRecording>> now = ReplayOrder.of(outline.after, null);
    for (Series key :
        Stream.concat(was.keySet().stream(), now.keySet().stream()).distinct().toList()) {
      List<StoredRecording> old = was.getOrDefault(key, List.of());
      List<StoredRecording> own = now.getOrDefault(key, List.of());
      int same = 0;
      while (same < Math.min(old.size(), own.size())
          && old.get(same).recording().equals(own.get(same).recording())
          && !changed.contains(own.get(same).id())) {
        same++;
      }
      if (same < Math.max(old.size(), own.size())) {
        outline.series.add(key);
        Set<String> sessions =
            Stream.concat(old.stream().skip(same), own.stream().skip(same))
                .map(each -> each.id().session())
                .collect(Collectors.toSet());
        for (int i = 0; i < own.size(); i++) {
          StoredRecording each = own.get(i);
          if (i >= same
              || (sessions.contains(each.id().session())
                  && KnownRecipes.of(requireNonNull(recipes.get(each.recipe()))).correction()
                      == CorrectionMode.SESSION)) {
            (each.ended() ? outline.derived : outline.outdated).add(each.id());
          }
        }
      }
    }
    return outline;
  }

  /**
   * One that is new to the subject, or has a new start, goes where a run of all the files would
   * have put it.
   */
  private static List<StoredRecording> arranged(
      Subject subject, List<StoredRecording> before, List<Mend> mends) {
    Map<RecordingId, Mend> byOldName =
        mends.stream().collect(Collectors.toMap(mend -> mend.before().id(), mend -> mend));
    Predicate<Mend> moves =
        mend ->
            !mend.id().subjectKey().equals(mend.before().id().subjectKey())
                || (mend.after() != null
                    && mend.after().recording().startKnown()
                    && !mend.after().recording().start().equals(mend.before().recording().start()));
    List<StoredRecording> list = new ArrayList<>();
    for (StoredRecording each : before) {
      Mend mend = byOldName.get(each.id());
      if (mend == null) {
        list.add(each);
      } else if (mend.after() != null && !moves.test(mend)) {
        list.add(mend.after());
      }
    }
    for (Mend mend : mends) {
      StoredRecording after = mend.after();
      if (after != null && moves.test(mend) && Subject.of(after.id()).equals(subject)) {
        int place = list.size();
        while (place > 0
            && list.get(place - 1).recording().start().isAfter(after.recording().start())) {
          place--;
        }
        list.add(place, after);
      }
    }
    return IntStream.range(0, list.size())
        .mapToObj(
            place -> {
              StoredRecording each = list.get(place);
              return new StoredRecording(
                  each.recording(),
                  each.recipe(),
                  place,
                  each.basis(),
                  each.totals(),
                  each.ended());
            })
        .toList();
  }
}
