package io.myolake.runtime;

import io.myolake.infra.Secrets;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.dataset.Card;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.DatasetExport;
import io.myolake.lakehouse.dataset.Draft;
import io.myolake.lakehouse.dataset.Selection;
import io.myolake.lakehouse.dataset.Split;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Query;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.runtime.internal.home.CsvSink;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.feature.Feature;
import io.myolake.training.Registry;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A home's named selections of windows, which never change. */
public final class Datasets {
  private static final double LOSS_TO_NAME = 0.2;

  /** In bytes. */
  private static final int LONGEST_KEY = 4096;

  private static final int SOUND_KEY = 16;

  private final HomeFolder home;
  private final ProgressListener listener;

  /**
   * Where a dataset came from, as its export's card says, and its windows on each side by subject
   * and by label.
   */
  public record Description(
      Map<String, @Nullable Object> card, QueryResult bySubject, QueryResult byLabel) {}

  Datasets(HomeFolder home, ProgressListener listener) {
    this.home = home;
    this.listener = listener;
  }

  /** The one of this name. */
  public Dataset get(String name) throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      return Dataset.named(tables.lake(), name);
    }
  }

  /**
   * Selects windows, splits them, and pins them under a new name.
   *
   * @param subjects empty for all
   */
  public Dataset create(String name, Selection wanted, Collection<String> subjects, Split split)
      throws IOException, SQLException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Lake lake = tables.lake();
      Draft.checkName(lake, name);
      Selection selection =
          new Selection(
              wanted.study(),
              wanted.recipe(),
              wanted.stream(),
              wanted.features(),
              wanted.corrected(),
              condition(lake, wanted, subjects),
              wanted.minQuality(),
              wanted.dropped(),
              wanted.labelled(),
              wanted.targets());
      try (Draft draft =
          Draft.of(
              lake,
              selection,
              subjects,
              Arrays.stream(Feature.values())
                  .filter(Feature::pairsChannels)
                  .map(Feature::toString)
                  .toList())) {
        draft.split(split);
        Dataset dataset = draft.save(name);
        warnOfLosses(lake, dataset);
        if (selection.corrected()) {
          try (Windows windows = Windows.open(lake, dataset)) {
            Card.warning(windows).ifPresent(listener::warn);
          }
        }
        return dataset;
      }
    }
  }

  /** Unlabelled windows were never wanted, and do not count. */
  private void warnOfLosses(Lake lake, Dataset dataset) throws IOException, SQLException {
    Map<String, Long> lost = new TreeMap<>(dataset.leftOut());
    lost.remove("no label");
    long all = lost.values().stream().mapToLong(Long::longValue).sum();
    long kept;
    try (Database database = Database.open(lake, "dataset_windows")) {
      kept =
          database.count(
              "select count(*) from dataset_windows where split != 'overlap' and dataset = "
                  + Sql.literal(dataset.name()));
    }
    if (all > LOSS_TO_NAME * (double) (all + kept)) {
      listener.warn(
          "The dataset leaves out " + 100 * all / (all + kept) + " % of the windows that match");
      lost.forEach(
          (reason, count) -> {
            if (count * lost.size() * 2 >= all) {
              listener.warn(
                  100 * count / (all + kept) + " % for \"" + reason + "\". " + remedy(reason));
            }
          });
    }
  }

  private static String remedy(String reason) {
    return switch (reason) {
      case "flag warm-up" ->
          "The filters settle at the start of each recording, which is much of a short one. Record a second of rest before each trial, store the trials as one recording, or keep those windows with --drop mixed-label";
      case "flag mixed-label" -> "Use a shorter window, or keep those windows with --drop warm-up";
      case "low quality" -> "Look at the table quality, or lower --min-quality";
      case "no target" -> "Annotate the targets for all of each recording";
      case "overlap with a test window" -> "Split by session or by repetition";
      default -> "dataset show counts each reason";
    };
  }

  /** The card shows the subjects as part of the condition. */
  private static @Nullable String condition(
      Lake lake, Selection wanted, Collection<String> subjects) throws IOException {
    if (subjects.isEmpty()) {
      return wanted.condition();
    }
    Found.require(
        "subject",
        subjects,
        StoredRecording.all(lake).keySet().stream()
            .filter(id -> wanted.study() == null || id.study().equals(wanted.study()))
            .map(RecordingId::subject)
            .distinct()
            .sorted()
            .toList(),
        "the home");
    return subjects.stream()
            .map(Sql::literal)
            .collect(Collectors.joining(", ", "subject in (", ")"))
        + (wanted.condition() == null ? "" : " and (" + wanted.condition() + ")");
  }

  /** Says where one came from, and what it holds. */
  public Description describe(String name) throws IOException, SQLException {
    try (OpenLake tables = OpenLake.read(home);
        Windows windows = open(tables.lake(), Dataset.named(tables.lake(), name), listener)) {
      Description description =
          new Description(Card.of(tables.lake(), windows), new QueryResult(), new QueryResult());
      windows.count("subject", description.bySubject.gathering());
      windows.count("label", description.byLabel.gathering());
      return description;
    }
  }

  static Windows open(Lake lake, Dataset dataset, ProgressListener listener)
      throws IOException, SQLException {
    int withdrawn = dataset.subjects() - dataset.presentSubjects(lake).size();
    if (withdrawn > 0) {
      listener.warn(
          "The dataset \""
              + dataset.name()
              + "\" has lost "
              + withdrawn
              + (withdrawn == 1 ? " subject" : " subjects")
              + " to withdrawal since it was made");
    }
    return Windows.open(lake, dataset);
  }

  /** Writes one into a folder that is new or empty, with its card. */
  public void export(String name, DatasetExport.Format format, Path folder)
      throws IOException, SQLException {
    export(name, format, folder, export -> export);
  }

  /** The same with options, such as {@code export -> export.deidentified(key)}. */
  public void export(
      String name, DatasetExport.Format format, Path folder, UnaryOperator<DatasetExport> options)
      throws IOException, SQLException {
    try (OpenLake tables = OpenLake.read(home);
        Windows windows = open(tables.lake(), Dataset.named(tables.lake(), name), listener)) {
      Card.warning(windows).ifPresent(listener::warn);
      options
          .apply(new DatasetExport(tables.lake(), windows, CsvSink::new, listener::warn))
          .write(format, folder);
    }
  }

  /**
   * Writes one's rows as a Parquet export has them, with each window's length in the column
   * samples.
   */
  public void writeRows(String name, Query.Binary format, OutputStream out)
      throws IOException, SQLException {
    try (OpenLake tables = OpenLake.read(home);
        Windows windows = open(tables.lake(), Dataset.named(tables.lake(), name), listener)) {
      Card.warning(windows).ifPresent(listener::warn);
      new DatasetExport(tables.lake(), windows, CsvSink::new, listener::warn)
          .writeRows(format, out);
    }
  }

  /**
   * The key in a file, for {@link DatasetExport#deidentified}. A file that does not exist is made,
   * with a random key.
   */
  public byte[] secretKey(Path file) throws IOException {
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      byte[] random = new byte[2 * SOUND_KEY];
      new SecureRandom().nextBytes(random);
      Secrets.write(file, HexFormat.of().formatHex(random) + "\n");
      listener.say(
          "Made the key "
              + file
              + ". Keep it, for the same names next time, and give it to nobody who gets the export");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LONGEST_KEY + 1);
    }
    // An editor may add a byte order mark or a line's end.
    byte[] key =
        new String(bytes, StandardCharsets.ISO_8859_1)
            .replaceFirst("^\u00ef\u00bb\u00bf", "")
            .replaceFirst("[\\r\\n ]+\\z", "")
            .getBytes(StandardCharsets.ISO_8859_1);
    if (key.length == 0 || bytes.length > LONGEST_KEY) {
      throw new IOException(
          "Invalid key "
              + file
              + ": it must have 1 to "
              + LONGEST_KEY
              + " bytes. Name a file that does not exist to have one made");
    }
    if (key.length < SOUND_KEY) {
      listener.warn(
          "The key "
              + file
              + " is short enough to be guessed. Name a file that does not exist to have a good one made");
    }
    return key;
  }

  /** Removes one that no model rests on. */
  public void delete(String name) throws IOException {
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Dataset dataset = Dataset.named(tables.lake(), name);
      List<String> models =
          new Registry(tables.lake())
              .versions().stream()
                  .filter(version -> version.dataset().equals(name))
                  .map(version -> version.line().name())
                  .distinct()
                  .toList();
      if (!models.isEmpty()) {
        throw new IOException(
            "Cannot delete the dataset \""
                + name
                + "\": versions of "
                + Found.list(models)
                + " rest on it. Delete those first");
      }
      Dataset.delete(tables.lake(), dataset.name());
    }
  }
}
