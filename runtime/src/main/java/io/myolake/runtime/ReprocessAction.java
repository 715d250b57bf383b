package io.myolake.runtime;

import static java.util.Objects.requireNonNull;

import io.myolake.jobs.LiveJob;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.ChangeLog;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.runtime.internal.upkeep.ReprocessRun;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Derives the rows of some recordings anew from their frames. It takes all that have ended, until
 * it is narrowed.
 */
public final class ReprocessAction {
  private static final int REJECTS_SHOWN = 10;

  private final HomeFolder home;
  private final ProgressListener listener;
  private Collection<String> studies = List.of();
  private Collection<String> subjects = List.of();
  private Collection<String> sessions = List.of();
  private Instant first = Instant.MIN;
  private Instant last = Instant.MAX;
  private boolean stale;
  private boolean dropsOthers;
  private @Nullable String reference;
  private @Nullable Recipe recipe;

  /**
   * What has been done.
   *
   * @param damaged how many recordings were left out, since their subjects have a damaged file
   */
  public record Result(List<StoredRecording> reprocessed, int damaged) {}

  ReprocessAction(HomeFolder home, ProgressListener listener) {
    this.home = home;
    this.listener = listener;
  }

  /** Only those with these names. An empty list stands for any. */
  public ReprocessAction of(
      Collection<String> studyNames,
      Collection<String> subjectNames,
      Collection<String> sessionNames) {
    studies = List.copyOf(studyNames);
    subjects = List.copyOf(subjectNames);
    sessions = List.copyOf(sessionNames);
    return this;
  }

  /** Only those that start at or between two times. */
  public ReprocessAction starting(Instant from, Instant to) {
    first = from;
    last = to;
    return this;
  }

  /** Only those that are stale. */
  public ReprocessAction onlyStale() {
    stale = true;
    return this;
  }

  /** Gives them this recipe. Otherwise each keeps its current one. */
  public ReprocessAction withRecipe(Recipe next) {
    recipe = next;
    return this;
  }

  /** Makes this session each subject's reference. All of their recordings should be chosen. */
  public ReprocessAction withReference(String session) {
    reference = session;
    return this;
  }

  /** Removes the rows that they have under other recipes. Datasets keep theirs. */
  public ReprocessAction droppingOtherRecipes() {
    dropsOthers = true;
    return this;
  }

  /**
   * The recordings that it would take, each with the reason why it is stale, or else an empty text.
   */
  public Map<RecordingId, String> plan() throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      return plan(tables.lake());
    }
  }

  private Map<RecordingId, String> plan(Lake lake) throws IOException {
    Collection<StoredRecording> all = StoredRecording.all(lake).values();
    Map<RecordingId, Staleness> reasons = Staleness.of(lake, all);
    List<StoredRecording> matching = choose(all);
    long open = matching.stream().filter(each -> !each.ended()).count();
    if (open > 0) {
      listener.warn(
          String.format(
              Locale.ROOT,
              "Left out %,d recording%s whose end the live job has yet to see. If an agent will not come back, use recording end",
              open,
              open == 1 ? "" : "s"));
    }
    Map<RecordingId, String> wanted = new LinkedHashMap<>();
    matching.stream()
        .filter(each -> each.ended() && !each.isExcluded())
        .map(StoredRecording::id)
        .filter(id -> !stale || reasons.containsKey(id))
        .forEach(id -> wanted.put(id, Objects.toString(reasons.get(id), "")));
    return wanted;
  }

  /** Returns when the new rows are in place. Readers see all of them or none. */
  public Result run() throws IOException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Lake lake = tables.lake();
      List<RecordingId> wanted = List.copyOf(plan(lake).keySet());
      List<RecordingId> ids = ReprocessRun.withoutDamage(lake, wanted, listener);
      if (ids.isEmpty()) {
        return new Result(List.of(), wanted.size());
      }
      ChangeLog.update(lake, ids.stream().map(Subject::of).toList(), Set.of());
      if (recipe != null) {
        LiveJob.prepare(home.lake(), recipe);
      }
      ReprocessRun.run(
          home,
          ids,
          new ReprocessJob.Options(Objects.toString(recipe, null), reference, dropsOthers),
          listener);
      ChangeLog.update(lake, ids.stream().map(Subject::of).toList(), Set.copyOf(ids));
      CurrentOutcomes.renew(lake, ids, listener);
      Map<RecordingId, StoredRecording> stored = StoredRecording.ofSubjects(lake, ids);
      stored.keySet().retainAll(Set.copyOf(ids));
      lake.rowsWith(LakeTable.REJECTS, "recipe").stream()
          .filter(
              row ->
                  stored.containsKey(row.id())
                      && row.text("recipe").equals(requireNonNull(stored.get(row.id())).recipe()))
          .map(row -> row.text("place") + ": " + row.text("reason"))
          .distinct()
          .limit(REJECTS_SHOWN)
          .forEach(listener::warn);
      return new Result(
          ids.stream().map(id -> requireNonNull(stored.get(id))).toList(),
          wanted.size() - ids.size());
    }
  }

  private List<StoredRecording> choose(Collection<StoredRecording> all) throws IOException {
    List<StoredRecording> named =
        all.stream()
            .sorted(
                Comparator.<StoredRecording, String>comparing(each -> each.id().subjectKey())
                    .thenComparingLong(StoredRecording::arrival))
            .toList();
    named = narrow(named, "study", studies, RecordingId::study);
    named = narrow(named, "subject", subjects, RecordingId::subject);
    named = narrow(named, "session", sessions, RecordingId::session);
    if (reference != null) {
      for (Map.Entry<Subject, List<StoredRecording>> own :
          named.stream().collect(Collectors.groupingBy(each -> Subject.of(each.id()))).entrySet()) {
        Found.require(
            "session",
            List.of(reference),
            own.getValue().stream()
                .filter(StoredRecording::ended)
                .map(each -> each.id().session())
                .distinct()
                .toList(),
            own.getKey().toString());
      }
    }
    List<StoredRecording> dated =
        named.stream()
            .filter(
                each ->
                    !each.recording().start().isBefore(first)
                        && !each.recording().start().isAfter(last))
            .toList();
    if (dated.isEmpty() && !named.isEmpty() && !stale) {
      List<Instant> starts = named.stream().map(each -> each.recording().start()).sorted().toList();
      throw new IOException(
          "Cannot reprocess: no recording starts on those dates. They start from "
              + starts.get(0)
              + " to "
              + starts.get(starts.size() - 1));
    }
    return dated;
  }

  private static List<StoredRecording> narrow(
      List<StoredRecording> recordings,
      String what,
      Collection<String> wanted,
      Function<RecordingId, String> name)
      throws IOException {
    Found.require(
        what,
        wanted,
        recordings.stream().map(each -> name.apply(each.id())).distinct().sorted().toList(),
        what.equals("session") ? "the selection" : "the home");
    return recordings.stream()
        .filter(each -> wanted.isEmpty() || wanted.contains(name.apply(each.id())))
        .toList();
  }
}
