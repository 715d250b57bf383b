package io.myolake.lakehouse.upkeep;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.PresentTables;
import io.myolake.lakehouse.internal.StoredTemplate;
import io.myolake.lakehouse.internal.backup.BackupLog;
import io.myolake.lakehouse.internal.storage.Scratch;
import io.myolake.lakehouse.internal.study.Amendment;
import io.myolake.lakehouse.internal.study.ChangeLog;
import io.myolake.lakehouse.internal.study.PinnedRecordings;
import io.myolake.lakehouse.internal.upkeep.SnapshotExpiry;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * The receipt for taking a subject out of a lake, and the steps that do so. Each may be done again.
 *
 * @param finished null until all is removed
 * @param rows from a table to the subject's rows in it
 * @param datasets those that have the subject
 * @param unreached what may still hold the subject's data afterwards
 */
public record Withdrawal(
    Subject subject,
    Instant requested,
    @Nullable Instant finished,
    Map<String, Long> rows,
    List<String> datasets,
    List<String> unreached) {

  /** All that have been begun. */
  public static List<Withdrawal> all(Lake lake) throws IOException {
    return lake.rows(LakeTable.WITHDRAWALS).stream()
        .map(
            row -> {
              OffsetDateTime finished = row.optional("finished_time", OffsetDateTime.class);
              return new Withdrawal(
                  new Subject(row.text("study"), row.text("subject")),
                  row.time("requested_time"),
                  finished == null ? null : finished.toInstant(),
                  row.map("removed_rows", Long.class),
                  row.list("datasets", String.class),
                  row.list("unreached", String.class));
            })
        .toList();
  }

  /**
   * Says what would go, and changes nothing.
   *
   * @param elsewhere what the caller knows to be out of reach
   */
  public static Withdrawal plan(Lake lake, Subject subject, List<String> elsewhere)
      throws IOException {
    Map<String, Long> rows = new TreeMap<>();
    for (LakeTable name : personalTables(lake)) {
      Table table = lake.table(name);
      for (DataFile file : Lake.plan(table.newScan().filter(subject.rows()))) {
        long count = FileContents.count(table, file, subject.rows());
        if (count > 0) {
          rows.merge(name.toString(), count, Long::sum);
        }
      }
    }
    Set<String> datasets = new TreeSet<>();
    Table windows = lake.table(LakeTable.DATASET_WINDOWS);
    for (DataFile file : Lake.plan(windows.newScan().filter(subject.rows()))) {
      FileContents.distinct(windows, file, "study", "subject", "dataset").stream()
          .filter(
              names -> subject.study().equals(names.get(0)) && subject.name().equals(names.get(1)))
          .forEach(names -> datasets.add(names.get(2)));
    }
    Set<String> underOthers = new TreeSet<>();
    Map<String, Set<RecordingId>> former = PinnedRecordings.underFormerNames(lake, subject);
    PinnedRecordings.among(lake, former.values().stream().flatMap(Set::stream).toList())
        .forEach(
            (id, names) ->
                names.stream()
                    .filter(name -> former.getOrDefault(name, Set.of()).contains(id))
                    .forEach(underOthers::add));
    datasets.addAll(underOthers);
    Set<String> unreached = new LinkedHashSet<>();
    for (TableRow export : lake.rows(LakeTable.EXPORTS)) {
      if (underOthers.contains(export.text("dataset"))
          || (export.text("study").equals(subject.study())
              && export.list("subjects", String.class).contains(subject.name()))) {
        unreached.add(
            "The export of "
                + (export.text("format").equals("outcomes")
                    ? "outcomes"
                    : (export.text("format").matches("svm|onnx") ? "a model trained on " : "")
                        + "dataset \""
                        + export.text("dataset")
                        + "\"")
                + " in "
                + export.text("path")
                + ", and its copies");
      }
    }
    for (TableRow model :
        lake.rows(
            LakeTable.MODELS,
            Expressions.and(
                Expressions.equal("study", subject.study()), Expressions.isNull("subject")))) {
      if (datasets.contains(model.text("dataset"))) {
        unreached.add(
            "The pooled model \""
                + model.text("name")
                + "\", version "
                + model.integer("version")
                + (model.text("kind").equals("svm")
                    ? ", whose support vectors may be this subject's windows"
                    : "")
                + ": train it again, and delete this one");
      }
    }
    for (StoredTemplate template : StoredTemplate.with(lake, subject)) {
      unreached.add(
          "The template "
              + template
              + ", a mean of "
              + template.subjects()
              + " subjects, and the recipes that hold it: create it again, and reprocess");
    }
    new PseudonymMentions(lake, subject)
        .remaining()
        .forEach(
            column -> unreached.add("The pseudonym, where it stands in the text of " + column));
    BackupLog.all(lake)
        .keySet()
        .forEach(place -> unreached.add("The backup in " + place + ", until its next run"));
    unreached.addAll(elsewhere);
    return new Withdrawal(
        subject,
        Instant.now().truncatedTo(ChronoUnit.SECONDS),
        null,
        rows,
        List.copyOf(datasets),
        List.copyOf(unreached));
  }

  /** This receipt, unfinished, with what a later plan has found too. */
  public Withdrawal with(Withdrawal later) {
    Map<String, Long> most = new TreeMap<>(rows);
    later.rows.forEach((table, count) -> most.merge(table, count, Math::max));
    return new Withdrawal(
        subject,
        requested,
        null,
        most,
        union(datasets, later.datasets),
        union(unreached, later.unreached));
  }

  private static List<String> union(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }

  private static List<LakeTable> personalTables(Lake lake) {
    return PresentTables.of(lake).stream()
        .filter(
            table ->
                table.isBySubject()
                    || Set.of(
                            LakeTable.STUDY_SUBJECTS,
                            LakeTable.BINDINGS,
                            LakeTable.CHANGES,
                            LakeTable.OUTCOME_PARTS,
                            LakeTable.WEAR_PARTS,
                            LakeTable.OUTCOMES,
                            LakeTable.MISSING_OUTCOMES)
                        .contains(table))
        .toList();
  }

  /**
   * Stores the receipt. A job that starts from now on forgets the subject and refuses their frames.
   */
  public void record(Lake lake) throws IOException {
    new Change(lake, LakeTable.WITHDRAWALS)
        .drop(
            Expressions.alwaysTrue(),
            List.of("study", "subject"),
            row -> subject.equals(new Subject(row.text("study"), row.text("subject"))))
        .row(subject.study(), subject.name())
        .with("requested_time", requested)
        .with("finished_time", finished)
        .with("removed_rows", rows)
        .with("datasets", datasets)
        .with("unreached", unreached)
        .add()
        .commit();
  }

  /**
   * Removes the subject's rows and files from every table and snapshot, and gives the finished
   * receipt. No job may have rows of theirs that wait for a commit, and nobody else may rewrite
   * files.
   */
  public Withdrawal erase(Lake lake) throws IOException {
    Swap.finish(lake);
    List<String> unknown = new ArrayList<>();
    // Before the amendments go, which alone know those names.
    Map<String, Set<RecordingId>> former = PinnedRecordings.underFormerNames(lake, subject);
    Set<RecordingId> formerNames = Amendment.formerNames(lake, subject).keySet();
    for (LakeTable name : formerNames.isEmpty() ? List.<LakeTable>of() : personalTables(lake)) {
      new SubjectFiles(lake, name, subject, requested).eraseUnder(formerNames, former);
    }
    Amendment.eraseMentions(lake, subject);
    for (LakeTable name : personalTables(lake)) {
      new SubjectFiles(lake, name, subject, requested)
          .erase()
          .forEach(
              file ->
                  unknown.add(
                      "The file "
                          + file
                          + ", which no table needs and which cannot be read. Delete it unless another program is writing it"));
    }
    new PseudonymMentions(lake, subject).remove();
    SnapshotExpiry.run(lake, LakeTable.AMENDMENTS, Long.MAX_VALUE, Long.MAX_VALUE);
    Scratch.clear(lake.address());
    Withdrawal done =
        new Withdrawal(
            subject,
            requested,
            Instant.now().truncatedTo(ChronoUnit.SECONDS),
            rows,
            datasets,
            union(unreached, unknown));
    done.record(lake);
    ChangeLog.update(lake, List.of(subject), Set.of());
    SnapshotExpiry.run(lake, LakeTable.WITHDRAWALS, Long.MAX_VALUE, Long.MAX_VALUE);
    return done;
  }
}
