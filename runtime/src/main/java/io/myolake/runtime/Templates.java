package io.myolake.runtime;

import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.internal.StoredTemplate;
import io.myolake.runtime.internal.correction.TemplateMaker;
import io.myolake.runtime.internal.home.HomeFolder;
import io.myolake.runtime.internal.home.OpenLake;
import io.myolake.signal.correction.internal.key.TemplateName;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A home's templates: the common gestures of a study, to which all its subjects can be corrected.
 */
public final class Templates {
  private final HomeFolder home;
  private final ProgressListener listener;

  /**
   * A version of a template.
   *
   * @param recipe the id of the one whose features it has
   */
  public record Summary(
      String name,
      int version,
      String study,
      String stream,
      String recipe,
      List<String> labels,
      int subjects) {}

  Templates(HomeFolder home, ProgressListener listener) {
    this.home = home;
    this.listener = listener;
  }

  /**
   * Makes the next version of a name from the labelled reference sessions that are stored.
   *
   * @param study null if the home has only one
   * @param subjects empty for all
   * @param stream null for emg, or else the commonest
   */
  public Summary create(
      String name, @Nullable String study, Collection<String> subjects, @Nullable String stream)
      throws IOException {
    if (!TemplateName.isValid(name)) {
      throw new IOException("Invalid name \"" + name + "\": " + TemplateName.RULE);
    }
    try (OpenLake tables = OpenLake.changeAndRemind(home, listener)) {
      Collection<StoredRecording> all = StoredRecording.all(tables.lake()).values();
      List<String> studies =
          all.stream().map(each -> each.id().study()).distinct().sorted().toList();
      Found.require("study", study == null ? List.of() : List.of(study), studies, "the home");
      if (study == null && studies.size() != 1) {
        throw new IOException(
            "Cannot create the template \""
                + name
                + "\": "
                + (studies.isEmpty()
                    ? "the home has no recordings"
                    : "choose with --study from " + Found.list(studies)));
      }
      List<StoredRecording> own =
          all.stream().filter(each -> study == null || each.id().study().equals(study)).toList();
      Found.require(
          "subject",
          subjects,
          own.stream().map(each -> each.id().subject()).distinct().sorted().toList(),
          "the study");
      StoredTemplate made =
          new TemplateMaker(tables.lake())
              .create(
                  name,
                  own.stream()
                      .filter(each -> subjects.isEmpty() || subjects.contains(each.id().subject()))
                      .toList(),
                  stream,
                  listener::warn);
      return summary(made);
    }
  }

  /** All versions of all. */
  public List<Summary> list() throws IOException {
    try (OpenLake tables = OpenLake.read(home)) {
      return StoredTemplate.all(tables.lake()).stream().map(Templates::summary).toList();
    }
  }

  private static Summary summary(StoredTemplate own) {
    return new Summary(
        own.name(),
        own.version(),
        own.study(),
        own.stream(),
        own.recipe(),
        own.labels(),
        own.subjects());
  }

  /** A recipe that names a template, with that put into it. Any other stays as it is. */
  public Recipe resolve(Recipe recipe) throws IOException {
    Optional<TemplateName> named =
        TemplateName.of(recipe.template()).filter(own -> own.gestures() == null);
    if (named.isEmpty()) {
      return recipe;
    }
    try (OpenLake tables = OpenLake.read(home)) {
      return new TemplateMaker(tables.lake()).resolve(recipe, named.get());
    }
  }
}
