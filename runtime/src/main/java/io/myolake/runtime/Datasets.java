package io.myolake.runtime;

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
import io.myolake.lakehouse.sql.Sql;
import io.myolake.runtime.internal.home.CsvSink;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.feature.Feature;
import io.myolake.training.Registry;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A home's named selections of windows, which never change. */
public final class Datasets {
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
        if (selection.corrected()) {
          try (Windows windows = Windows.open(lake, dataset)) {
            Card.warning(windows).ifPresent(listener::warn);
          }
        }
        return dataset;
      }
    }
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
    try (OpenLake tables = OpenLake.read(home);
        Windows windows = open(tables.lake(), Dataset.named(tables.lake(), name), listener)) {
      new DatasetExport(tables.lake(), windows, CsvSink::new, listener::warn).write(format, folder);
      Card.warning(windows).ifPresent(listener::warn);
    }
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
