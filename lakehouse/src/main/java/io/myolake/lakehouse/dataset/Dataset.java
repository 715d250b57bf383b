package io.myolake.lakehouse.dataset;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.FileContents;
import io.myolake.lakehouse.internal.MethodVersions;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.lakehouse.write.Change;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expressions;

/**
 * A named selection of windows that never changes, unless a subject is withdrawn. Its windows, with
 * their labels and sides, are rows of dataset_windows; their values are in the features table at
 * its tag.
 *
 * @param selection with nothing left to be found
 * @param split in words
 * @param subjects how many it had when it was made
 * @param leftOut from a reason to a number of windows
 * @param snapshots from a table to its snapshot when it was made
 */
public record Dataset(
    String name,
    Instant created,
    Selection selection,
    Inputs inputs,
    List<String> channels,
    List<String> facts,
    String split,
    int subjects,
    Map<String, Long> leftOut,
    Map<String, Long> snapshots,
    String software) {
  /** The columns that name a window. */
  static final String KEYS = "study, subject, session, recording, first_sample";

  /** The order of its rows. */
  static final String ORDER = "subject, session_number, recording, first_sample";

  /** The tables that a tag keeps for it. */
  static final List<LakeTable> PINNED =
      List.of(LakeTable.FEATURES, LakeTable.CORRECTIONS, LakeTable.ANNOTATIONS);

  /** All, the oldest first. */
  public static List<Dataset> all(Lake lake) throws IOException {
    return lake.rows(LakeTable.DATASETS).stream()
        .map(Dataset::of)
        .sorted(Comparator.comparing(Dataset::created))
        .toList();
  }

  /** The one of this name. */
  public static Dataset named(Lake lake, String name) throws IOException {
    List<Dataset> all = all(lake);
    return all.stream()
        .filter(dataset -> dataset.name.equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IOException(
                    Found.unknown(
                        "dataset", name, all.stream().map(Dataset::name).toList(), "the home")));
  }

  private static Dataset of(TableRow row) {
    List<String> features = row.list("features", String.class);
    List<String> channels = row.list("channels", String.class);
    return new Dataset(
        row.text("dataset"),
        row.time("created_time"),
        new Selection(
            row.text("study"),
            row.text("recipe"),
            row.text("stream"),
            features,
            row.is("corrected"),
            row.optional("condition", String.class),
            row.number("min_quality"),
            row.list("dropped_flags", String.class),
            row.is("labelled"),
            row.list("targets", String.class)),
        new Inputs(
            features,
            row.list("widths", Integer.class),
            row.list("paired", String.class),
            channels.size()),
        channels,
        row.list("facts", String.class),
        row.text("split"),
        row.integer("subjects"),
        row.map("left_out", Long.class),
        row.map("snapshots", Long.class),
        row.text("software"));
  }

  void store(Lake lake, int methodVersion, long seenTestWindows) throws IOException {
    new Change(lake, LakeTable.DATASETS)
        .row()
        .with("dataset", name)
        .with("created_time", created)
        .with("study", study())
        .with("recipe", recipe())
        .with("stream", stream())
        .with("features", inputs.features())
        .with("corrected", selection.corrected())
        .with("condition", selection.condition())
        .with("min_quality", selection.minQuality())
        .with("dropped_flags", selection.dropped())
        .with("labelled", selection.labelled())
        .with("targets", selection.targets())
        .with("facts", facts)
        .with("channels", channels)
        .with("widths", inputs.widths())
        .with("paired", inputs.paired())
        .with("split", split)
        .with("subjects", subjects)
        .with("left_out", leftOut)
        .with("snapshots", snapshots)
        .with("software", software)
        .with("method_version", methodVersion)
        .with("seen_test_windows", seenTestWindows)
        .add()
        .commit();
  }

  /** Removes a dataset, or what an interrupted one has left, so that upkeep can free its files. */
  public static void delete(Lake lake, String name) throws IOException {
    new Change(lake, LakeTable.DATASETS)
        .drop(Expressions.alwaysTrue(), List.of("dataset"), row -> row.text("dataset").equals(name))
        .commit();
    new Change(lake, LakeTable.DATASET_WINDOWS)
        .drop(Expressions.equal("dataset", name), List.of(), row -> true)
        .commit();
    for (LakeTable pinned : PINNED) {
      Table table = lake.table(pinned);
      if (table.refs().containsKey(tag(name))) {
        table.manageSnapshots().removeTag(tag(name)).commit();
      }
    }
  }

  /** The name of the tag that pins a dataset's values. */
  static String tag(String name) {
    return "dataset-" + name;
  }

  /** The oldest version of correction's method among its windows. */
  public int methodVersion(Lake lake) throws IOException {
    return lake.rows(LakeTable.DATASETS, Expressions.equal("dataset", name)).stream()
        .mapToInt(MethodVersions::of)
        .min()
        .orElse(1);
  }

  /** The same windows, with other values of those that its tag keeps. */
  public Dataset reading(Inputs others, boolean corrected) {
    return new Dataset(
        name,
        created,
        selection.reading(others.features(), corrected),
        others,
        channels,
        facts,
        split,
        subjects,
        leftOut,
        snapshots,
        software);
  }

  /** Its study. */
  public String study() {
    return requireNonNull(selection.study());
  }

  /** The id of its recipe. */
  public String recipe() {
    return requireNonNull(selection.recipe());
  }

  /** The name of its stream. */
  public String stream() {
    return requireNonNull(selection.stream());
  }

  /** The subjects that it has now, in order. */
  public List<String> presentSubjects(Lake lake) throws IOException {
    Table table = lake.table(LakeTable.DATASET_WINDOWS);
    Set<String> subjects = new TreeSet<>();
    for (DataFile file : Lake.plan(table.newScan().filter(Expressions.equal("dataset", name)))) {
      FileContents.distinct(table, file, "dataset", "subject").stream()
          .filter(names -> name.equals(names.get(0)))
          .forEach(names -> subjects.add(names.get(1)));
    }
    return List.copyOf(subjects);
  }

  /**
   * A query of some columns of a relation of windows, w, and of their rows in a relation of
   * features, f.
   */
  static String join(String columns, String windows, String features, Selection selection) {
    return "select %s from %s w join %s f using (study, subject, session, recording, first_sample) where f.stream = %s and f.recipe = %s order by %s"
        .formatted(
            columns,
            windows,
            InputView.of(features, windows, selection),
            Sql.literal(requireNonNull(selection.stream())),
            Sql.literal(requireNonNull(selection.recipe())),
            ORDER);
  }
}
