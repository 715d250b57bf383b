package io.myolake.runtime;

import io.myolake.agent.file.FileInputs;
import io.myolake.agent.source.InputException;
import io.myolake.jobs.LiveJob;
import io.myolake.jobs.reprocess.Staleness;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.runtime.internal.home.CurrentOutcomes;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.runtime.internal.study.StudyFile;
import io.myolake.schemas.RecordingId;
import io.myolake.signal.recipe.CorrectionMode;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The plans of a home's studies: groups, time zones, visits and further recipes. */
public final class Studies {
  private final HomeFolder home;
  private final ProgressListener listener;
  private final StudyHome owner;

  /**
   * What a study file has said.
   *
   * @param recipes from the name of each further recipe to its id
   */
  public record Loaded(String study, int subjects, int visits, Map<String, String> recipes) {}

  Studies(HomeFolder home, ProgressListener listener, StudyHome owner) {
    this.home = home;
    this.listener = listener;
    this.owner = owner;
  }

  /**
   * Stores a study file, in place of the study's last. It may come before any recording.
   *
   * @param study null for the one that the file names, or else default
   */
  public Loaded load(Path file, @Nullable String study) throws IOException {
    Map<String, Recipe> recipes = new TreeMap<>();
    StudyPlan plan;
    try {
      StudyFile read = new StudyFile(file);
      String name = read.study().orElse(Objects.toString(study, RecordingId.DEFAULT_STUDY));
      if (study != null && !study.equals(name)) {
        throw new IllegalArgumentException(
            "Invalid --study " + study + ": the file is that of study \"" + name + "\"");
      }
      Map<String, String> ids = new TreeMap<>();
      for (Map.Entry<String, Object> each : read.recipes().entrySet()) {
        Recipe recipe = recipe(file, each.getKey(), each.getValue());
        recipes.put(each.getKey(), recipe);
        ids.put(each.getKey(), recipe.id());
      }
      plan = read.plan(new RecordingId(name, "any", "any", "any").study(), ids);
    } catch (IllegalArgumentException e) {
      throw InputException.wrongCall(file.toString(), String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw InputException.unreadable(file.toString(), e);
    }
    try (OpenLake tables = OpenLake.create(home, listener)) {
      if (plan.subjects().keySet().removeIf(withdrawn(plan.study()))) {
        listener.warn(
            file
                + " names subjects who have been withdrawn. They are skipped: take them out of it");
      }
      for (Recipe recipe : recipes.values()) {
        LiveJob.prepare(home.lake(), recipe);
      }
      plan.store(tables.lake());
      CurrentOutcomes.keep(tables.lake(), listener);
      if (!recipes.isEmpty()
          && Staleness.of(tables.lake(), StoredRecording.all(tables.lake()).values())
              .containsValue(Staleness.OTHER_RECIPE)) {
        listener.warn(
            "Recordings that are stored lack the rows of its recipes. reprocess --stale adds them");
      }
    }
    return new Loaded(plan.study(), plan.subjects().size(), plan.visits().size(), plan.recipes());
  }

  private Predicate<String> withdrawn(String study) throws IOException {
    Set<Subject> withdrawn = home.withdrawn();
    return name -> withdrawn.contains(new Subject(study, name));
  }

  private Recipe recipe(Path file, String name, Object settings) throws IOException {
    try {
      Recipe recipe =
          settings instanceof String named
              ? owner.recipe(
                  Files.isRegularFile(file.resolveSibling(named))
                      ? file.resolveSibling(named).toString()
                      : named,
                  Map.of())
              : owner.templates().resolve(Recipe.of(settings));
      if (recipe.correction() == CorrectionMode.SESSION) {
        throw new IllegalArgumentException(
            "Invalid correction session: only the main recipe may have it");
      }
      return recipe;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("recipe " + name + ": " + e.getMessage(), e);
    }
  }

  private StudyPlan.All plans() throws IOException {
    if (!Lake.existsIn(home.lake())) {
      return StudyPlan.All.NONE;
    }
    try (OpenLake tables = OpenLake.read(home)) {
      return StudyPlan.all(tables.lake());
    }
  }

  /** The subjects' zones as they are now, for reading files. */
  public FileInputs.Zones zones() throws IOException {
    StudyPlan.All plans = plans();
    return (study, subject) -> plans.zone(new Subject(study, subject));
  }

  /**
   * The id of the further recipe that has a name, if there is just one.
   *
   * @param study null for any
   */
  public Optional<String> recipeId(@Nullable String study, String name) throws IOException {
    List<String> ids =
        plans().byStudy().values().stream()
            .filter(plan -> study == null || plan.study().equals(study))
            .map(plan -> plan.recipes().get(name))
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    return ids.size() == 1 ? Optional.of(ids.get(0)) : Optional.empty();
  }

  /** Fails, and says what there is, unless a study has recordings or a plan. */
  public void require(String study) throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      require(tables.lake(), study);
    }
  }

  static void require(Lake lake, String study) throws IOException {
    Found.require(
        "study",
        List.of(study),
        Stream.concat(
                lake.subjects(LakeTable.RECORDINGS).stream().map(Subject::study),
                StudyPlan.all(lake).byStudy().keySet().stream())
            .distinct()
            .sorted()
            .toList(),
        "the home");
  }
}
