package io.myolake.cli;

import static java.util.Objects.requireNonNull;

import io.myolake.cli.ingest.Reprocessing;
import io.myolake.cli.ingest.Tables;
import io.myolake.cli.output.ResultFormat;
import io.myolake.jobs.LiveJob;
import io.myolake.jobs.reprocess.ReprocessJob;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.sql.Query;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "reprocess",
    description =
        "Derive features anew from the stored frames: for another recipe or reference, or where they are stale.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nWithout the flags of a recipe, each recording keeps its current one.",
      "%nExamples:",
      "  myolake reprocess --recipe benatti --from 2026-03-01",
      "  myolake reprocess --subject p01 --reference day3",
      "  myolake reprocess --stale"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReprocessCommand implements Callable<Integer> {
  @ParentCommand Myolake myolake;
  @Spec CommandSpec spec;

  @Option(names = "--study", paramLabel = "NAME", description = "Only this study.")
  List<String> studies = new ArrayList<>();

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Only this subject; it may be given again.")
  List<String> subjects = new ArrayList<>();

  @Option(names = "--session", paramLabel = "NAME", description = "Likewise.")
  List<String> sessions = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "Only recordings that start on this day (UTC) or time, or later.")
  @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "DATE",
      description = "Only those that start on this one, or earlier.")
  @Nullable String to;

  @Option(names = "--stale", description = "Only those whose data came out of order.")
  boolean stale;

  @Option(
      names = "--reference",
      paramLabel = "SESSION",
      description = "Correct all of the subjects' sessions toward this one, from now on.")
  @Nullable String reference;

  @Option(
      names = "--drop-other-recipes",
      description =
          "Remove the rows that these recordings have under other recipes. Datasets keep theirs.")
  boolean dropsOthers;

  @Option(names = "--dry-run", description = "List the recordings, and change nothing.")
  boolean dryRun;

  @Mixin RecipeFlags recipeFlags;

  @Override
  public Integer call() throws IOException {
    if (reference != null && (stale || from != null || to != null || !sessions.isEmpty())) {
      throw new ParameterException(
          spec.commandLine(),
          "Invalid --reference beside --session, --from, --to or --stale: it changes all of a subject's recordings");
    }
    Recipe recipe = recipeFlags.areGiven() ? recipeFlags.recipe(myolake.home()) : null;
    Instant first = from == null ? Instant.MIN : Moments.first(spec, "--from", from);
    Instant last = to == null ? Instant.MAX : Moments.last(spec, "--to", to);
    try (Tables tables = dryRun ? Tables.read(myolake.home()) : myolake.change()) {
      Collection<StoredRecording> all = StoredRecording.all(tables.lake()).values();
      Map<RecordingId, Staleness> reasons = Staleness.of(tables.lake(), all);
      List<StoredRecording> matching = choose(all, first, last);
      long open = matching.stream().filter(each -> !each.ended()).count();
      if (open > 0) {
        myolake
            .console()
            .warn(
                "Left out "
                    + Summary.count(open, "recording")
                    + " whose end the live job has yet to see");
      }
      List<RecordingId> wanted =
          matching.stream()
              .filter(StoredRecording::ended)
              .map(StoredRecording::id)
              .filter(id -> !stale || reasons.containsKey(id))
              .toList();
      List<RecordingId> ids =
          dryRun ? wanted : Reprocessing.withoutDamage(tables.lake(), wanted, myolake.console());
      if (dryRun) {
        list(ids, reasons);
      } else if (wanted.isEmpty()) {
        myolake.print(stale ? "Nothing is stale" : "Nothing to reprocess");
      } else if (!ids.isEmpty()) {
        if (recipe != null) {
          LiveJob.prepare(myolake.home().lake(), recipe);
        }
        Reprocessing.run(
            myolake.home(),
            ids,
            new ReprocessJob.Options(
                recipe == null ? null : recipe.toString(), reference, dropsOthers),
            myolake.console());
        report(tables.lake(), ids, recipe);
      }
      return ids.size() == wanted.size() ? ExitCode.OK : ExitCode.SOFTWARE;
    }
  }

  private List<StoredRecording> choose(Collection<StoredRecording> all, Instant first, Instant last)
      throws IOException {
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
      List<String> wanted,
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

  private void list(List<RecordingId> ids, Map<RecordingId, Staleness> reasons) throws IOException {
    Query.Sink table = ResultFormat.TABLE.to(myolake.out());
    table.columns(List.of("study", "subject", "session", "recording", "stale"));
    for (RecordingId id : ids) {
      table.row(
          Arrays.asList(
              id.study(),
              id.subject(),
              id.session(),
              id.name(),
              Objects.toString(reasons.get(id), "")));
    }
    table.end();
  }

  private void report(Lake lake, List<RecordingId> ids, @Nullable Recipe recipe)
      throws IOException {
    Map<RecordingId, StoredRecording> stored = StoredRecording.ofSubjects(lake, ids);
    List<StoredRecording> done = ids.stream().map(id -> requireNonNull(stored.get(id))).toList();
    myolake.print(
        "Reprocessed "
            + Summary.count(ids.size(), "recording")
            + " of "
            + Summary.count(ids.stream().map(Subject::of).distinct().count(), "subject")
            + " into "
            + Summary.count(
                done.stream()
                    .flatMap(each -> each.totals().stream())
                    .mapToLong(StoredRecording.Totals::windows)
                    .sum(),
                "window")
            + ", with recipe "
            + done.stream()
                .map(StoredRecording::recipe)
                .distinct()
                .collect(Collectors.joining(", ")));
    Set<RecordingId> chosen = Set.copyOf(ids);
    lake.rowsWith(LakeTable.REJECTS, "recipe").stream()
        .filter(
            row ->
                chosen.contains(row.id())
                    && row.text("recipe").equals(requireNonNull(stored.get(row.id())).recipe()))
        .map(row -> row.text("place") + ": " + row.text("reason"))
        .distinct()
        .limit(10)
        .forEach(myolake.console()::warn);
    if (recipe != null) {
      myolake.print(
          "The views current_features and the like show these rows. New recordings get this recipe with --recipe "
              + recipe.id());
    }
  }
}
