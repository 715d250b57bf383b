package io.myolake.lakehouse.dataset;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.schemas.internal.InputName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Says where a dataset came from. */
public final class Card {
  private static final int VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private Card() {}

  /** A tree of maps, lists, texts and numbers. */
  public static Map<String, @Nullable Object> of(Lake lake, Windows windows)
      throws IOException, SQLException {
    Dataset dataset = windows.dataset;
    Selection selection = dataset.selection();
    List<String> subjects = dataset.presentSubjects(lake);
    Map<String, @Nullable Object> card = new LinkedHashMap<>();
    card.put("card_version", VERSION);
    card.put("dataset", dataset.name());
    card.put("created", dataset.created().toString());
    card.put("software", "Myolake " + dataset.software());
    card.put("study", dataset.study());
    card.put("subjects", subjects);
    card.put("withdrawn_subjects", dataset.subjects() - subjects.size());
    card.put("stream", dataset.stream());
    card.put("channels", dataset.channels());
    card.put(
        "features", selection.features().stream().map(name -> InputName.of(name).label()).toList());
    card.put("corrected", selection.corrected());
    card.put("condition", selection.condition());
    card.put("min_quality", selection.minQuality());
    card.put("left_out", dataset.leftOut());
    card.put("split", dataset.split());
    for (String side : List.of("train", "test")) {
      card.put(
          side + "_windows",
          windows.database.count("select count(*) from windows where split = '" + side + "'"));
    }
    if (selection.corrected()) {
      long seen = windows.seenTestWindows(null);
      card.put("method_version", dataset.methodVersion(lake));
      card.put("seen_test_windows", seen);
      if (seen > 0) {
        card.put("warning", warning(dataset, seen));
      }
    }
    card.put("classes", windows.classes());
    card.put("targets", selection.targets());
    if (!selection.targets().isEmpty()) {
      card.put(
          "target_channels",
          selection.features().stream()
              .flatMap(name -> InputName.of(name).without().stream())
              .distinct()
              .toList());
      card.put("target_ranges", ranges(windows));
    }
    card.put("facts", dataset.facts());
    card.put("tag", Dataset.tag(dataset.name()));
    Map<String, String> snapshots = new TreeMap<>();
    // As text, since many readers of JSON round a long integer.
    dataset.snapshots().forEach((table, id) -> snapshots.put(table, id.toString()));
    card.put("snapshots", snapshots);
    card.put("recipe", dataset.recipe());
    card.put("recipe_settings", JSON.readValue(Recipes.all(lake).get(dataset.recipe()), Map.class));
    return card;
  }

  /** For each subject and target, its least and greatest value. */
  private static Map<String, Map<String, List<Double>>> ranges(Windows windows)
      throws IOException, SQLException {
    Map<String, Map<String, List<Double>>> ranges = new TreeMap<>();
    windows.database.read(
        "select subject, target.key, min(target.value), max(target.value) from (select subject, unnest(map_entries(targets)) as target from windows) group by all",
        row ->
            ranges
                .computeIfAbsent(row.getString(1), subject -> new TreeMap<>())
                .put(row.getString(2), List.of(row.getDouble(3), row.getDouble(4))));
    return ranges;
  }

  /** The warning that its card has, if correction was given its test labels. */
  public static Optional<String> warning(Windows windows) throws IOException, SQLException {
    long seen = windows.seenTestWindows(null);
    return seen == 0 ? Optional.empty() : Optional.of(warning(windows.dataset, seen));
  }

  private static String warning(Dataset dataset, long seen) {
    return String.format(
        Locale.ROOT,
        "Correction was given the labels of %,d test windows, so a score on their corrected values is too high. train corrects them again without."
            + " For other programs, run \"myolake reprocess --recipe %s --correction-labels rounds:1\" and make a new dataset that is split by session",
        seen,
        dataset.recipe());
  }

  static void write(Path file, Map<String, ? extends @Nullable Object> tree) throws IOException {
    Files.writeString(file, JSON.writerWithDefaultPrettyPrinter().writeValueAsString(tree) + "\n");
  }
}
