package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.Micros;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.iceberg.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * The windows that a selection takes now, before they are saved as a dataset. Nobody may rewrite
 * the lake's files meanwhile; the live job may add to them.
 */
public final class Draft implements AutoCloseable {
  private static final int LONGEST_NAME = 200;

  private static final Pattern SUBQUERY = Pattern.compile("(?i)\\b(from|table)\\b");

  private final Lake lake;
  private final Database database;
  private final WindowChooser choice;
  private String split = "none";

  private Draft(Lake lake, Database database, WindowChooser choice) {
    this.lake = lake;
    this.database = database;
    this.choice = choice;
  }

  /**
   * Finds the windows, all on the side of training.
   *
   * @param subjects to look at; empty for all
   * @param paired the features whose values belong to pairs of channels
   */
  public static Draft of(
      Lake lake, Selection selection, Collection<String> subjects, Collection<String> paired)
      throws IOException, SQLException {
    Swap.finish(lake);
    String condition = Objects.toString(selection.condition(), "");
    String sql =
        "annotated current_features streams recipes dataset_windows "
            + (ChannelTargets.mayBe(lake, selection.targets()) ? "samples " : "")
            + condition;
    // Others' files are left unread, so that damage there stops nothing, unless a subquery may need
    // them.
    Database database =
        subjects.isEmpty() || SUBQUERY.matcher(condition).find()
            ? Database.open(lake, sql)
            : Database.openWithFeaturesOf(lake, sql, subjects);
    try {
      List<String> columns = database.texts("select column_name from (describe features)");
      return new Draft(
          lake,
          database,
          new WindowChooser(
              lake,
              database,
              selection,
              subjects,
              columns.stream().filter(name -> columns.contains(name + Lake.CORRECTED)).toList(),
              paired));
    } catch (IOException | SQLException | RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /** How its windows' values are laid out. */
  public Inputs inputs() {
    return choice.inputs;
  }

  /** Holds some windows out for testing. */
  public void split(Split how) throws IOException, SQLException {
    split = how.apply(database);
  }

  /**
   * Marks as fresh each window that none of some datasets has with the same label, targets and
   * values.
   */
  public void compareWith(Collection<Dataset> datasets) throws IOException, SQLException {
    database.execute(
        "alter table chosen add column fresh boolean default true; alter table chosen add column new_session boolean default true");
    for (Dataset old : datasets) {
      database.addTagged("pinned", LakeTable.FEATURES, Dataset.tag(old.name()));
      String windows = "(from dataset_windows where dataset = " + Sql.literal(old.name()) + ")";
      String content =
          Dataset.KEYS
              + ", w.label, map_values(w.targets), "
              + inputs().features().stream()
                  .map(
                      name ->
                          "f."
                              + Sql.identifier(
                                  name + (choice.selection.corrected() ? Lake.CORRECTED : "")))
                  .collect(Collectors.joining(", "));
      database.execute(
          """
          create or replace temp table same as select %1$s from ((%2$s) intersect (%3$s));
          update chosen set fresh = false where (%1$s) in (select (%1$s) from same);
          update chosen set new_session = false where (subject, session) in (select (subject, session) from %4$s)
          """
              .formatted(
                  Dataset.KEYS,
                  Dataset.join(content, "chosen", "features", choice.selection),
                  Dataset.join(content, windows, "pinned", choice.selection),
                  windows));
    }
  }

  private static String of(@Nullable String subject) {
    return subject == null ? "true" : "subject = " + Sql.literal(subject);
  }

  /** The sessions of a subject, or of all for null, that the compared datasets lack. */
  public List<String> newSessions(@Nullable String subject) throws IOException, SQLException {
    return database.texts(
        "select session from chosen where new_session and "
            + of(subject)
            + " group by session order by min(session_number), session");
  }

  /** Whether correction was given the label of some window that {@link #fresh} gives. */
  public boolean areFreshLabelsSeen(@Nullable String subject) throws IOException, SQLException {
    return database.count("select count(*) from " + freshWindows(subject) + " where seen") > 0;
  }

  private static String freshWindows(@Nullable String subject) {
    return "(from chosen where fresh and not "
        + SeenLabels.calibration("fresh")
        + " and "
        + of(subject)
        + ")";
  }

  /**
   * The fresh windows of a subject, or of all for null, but for those that have calibrated
   * correction.
   */
  public List<Example> fresh(@Nullable String subject) throws IOException, SQLException {
    return fresh(subject, inputs());
  }

  /** The same with other inputs, as {@link Dataset#reading} has them. */
  public List<Example> fresh(@Nullable String subject, Inputs others)
      throws IOException, SQLException {
    return Example.read(
            database,
            freshWindows(subject),
            "features",
            choice.selection.reading(others.features(), choice.selection.corrected()),
            others)
        .examples();
  }

  /** Leaves out all but some subjects. */
  public void keepOnly(Collection<String> subjects) throws SQLException {
    database.execute(
        "delete from chosen where not list_contains(" + Sql.list(subjects) + ", subject)");
  }

  /**
   * Holds out the last third of each label's fresh repetitions, or of its fresh windows if it has
   * only one.
   */
  public void holdOutFresh() throws SQLException {
    holdOut("false");
  }

  /**
   * The same, and also the windows that some datasets hold out.
   *
   * @return which windows a candidate must not get worse on: the first one's test windows that are
   *     unchanged, or where it has none, all its unchanged ones
   */
  public Predicate<Example> holdOutFresh(List<Dataset> earlier) throws IOException, SQLException {
    String among =
        "(%1$s) in (select (%1$s) from dataset_windows where list_contains(%2$s, dataset) and %3$s)";
    holdOut(
        among.formatted(
            Dataset.KEYS,
            Sql.list(earlier.stream().map(Dataset::name).toList()),
            "split = 'test'"));
    String first = Sql.list(List.of(earlier.get(0).name()));
    Map<List<String>, Set<Long>> older = new HashMap<>();
    database.read(
        "select subject, session, recording, first_sample from (select *, %s as tested from chosen where not fresh and %s) qualify tested or not bool_or(tested) over (partition by subject)"
            .formatted(
                among.formatted(Dataset.KEYS, first, "split = 'test'"),
                among.formatted(Dataset.KEYS, first, "true")),
        row ->
            older
                .computeIfAbsent(
                    List.of(row.getString(1), row.getString(2), row.getString(3)),
                    key -> new HashSet<>())
                .add(row.getLong(4)));
    split += ", and all earlier test windows";
    return example ->
        older
            .getOrDefault(
                List.of(example.subject(), example.session(), example.recording()), Set.of())
            .contains(example.firstSample());
  }

  private void holdOut(String also) throws SQLException {
    String group = "partition by subject, label, fresh";
    Split.mark(
        database,
        "[dense_rank() over (%1$s order by session_number, repetition), row_number() over (%1$s order by session_number, repetition, first_sample)]"
            .formatted(group),
        "%s or fresh and if(max(place[1]) over (%s) > 1, %s, %s)"
            .formatted(
                also,
                group,
                Split.last("place[1]", group, 1.0 / 3),
                Split.last("place[2]", group, 1.0 / 3)));
    split = "for retraining; test is the last third of each label's new repetitions";
  }

  /** Fails if a dataset cannot be given this name. */
  public static void checkName(Lake lake, String name) throws IOException {
    if (name.isBlank() || name.length() > LONGEST_NAME) {
      throw new IOException(
          "Invalid name of "
              + name.length()
              + " characters: it must have 1 to "
              + LONGEST_NAME
              + ", and not only spaces");
    }
    checkUnused(lake, name);
  }

  private static void checkUnused(Lake lake, String name) throws IOException {
    if (Dataset.all(lake).stream().anyMatch(dataset -> dataset.name().equals(name))) {
      throw new IOException(
          "Cannot make the dataset \""
              + name
              + "\": it exists, and a dataset never changes. Choose another name");
    }
  }

  /**
   * Stores the windows and pins their values. The dataset exists once its own row does, which comes
   * last.
   */
  public Dataset save(String name) throws IOException, SQLException {
    checkUnused(lake, name);
    Dataset.delete(lake, name);
    Map<String, Long> leftOut = new TreeMap<>(choice.leftOut);
    String calibration = "from chosen where " + SeenLabels.calibration("split = 'test'");
    database.read(
        "select count(*) " + calibration + " having count(*) > 0",
        row -> leftOut.put("label used to calibrate correction", row.getLong(1)));
    database.execute("delete " + calibration);
    Map<String, Long> snapshots = new TreeMap<>();
    for (LakeTable table : Dataset.PINNED) {
      Snapshot snapshot = lake.table(table).currentSnapshot();
      if (snapshot != null) {
        lake.table(table)
            .manageSnapshots()
            .createTag(Dataset.tag(name), snapshot.snapshotId())
            .commit();
        snapshots.put(table.toString(), snapshot.snapshotId());
      }
    }
    Change windows = new Change(lake, LakeTable.DATASET_WINDOWS);
    database.read(
        "select *, epoch_us(start_time) as micros from chosen order by " + Dataset.ORDER,
        row -> {
          Change.Row window =
              windows
                  .row()
                  .with("dataset", name)
                  .with("start_time", Micros.toInstant(row.getLong("micros")));
          for (String column :
              List.of(
                  "study",
                  "subject",
                  "session",
                  "session_number",
                  "recording",
                  "first_sample",
                  "samples",
                  "split",
                  "label",
                  "position",
                  "repetition",
                  "targets",
                  "facts")) {
            window.with(column, row.getObject(column));
          }
          window.add();
        });
    windows.commit();
    database.read(
        "select count(*) from chosen where split = 'overlap' having count(*) > 0",
        row -> leftOut.put("overlap with a test window", row.getLong(1)));
    Dataset dataset =
        new Dataset(
            name,
            Instant.now().truncatedTo(ChronoUnit.MICROS),
            choice.selection,
            inputs(),
            choice.channels,
            database.texts("select distinct unnest(map_keys(facts)) from chosen order by 1"),
            split,
            (int) database.count("select count(distinct subject) from chosen"),
            leftOut,
            snapshots,
            Objects.toString(Draft.class.getPackage().getImplementationVersion(), "unknown"));
    dataset.store(
        lake,
        (int)
            database.count(
                "select min(coalesce(method_version, 1)) from recordings semi join chosen using (study, subject, session, recording)"),
        database.count("select count(*) from chosen where seen and split = 'test'"));
    return dataset;
  }

  @Override
  public void close() throws IOException, SQLException {
    database.close();
  }
}
