package io.myolake.runtime.internal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.engine.internal.HistoryChanges;
import io.myolake.engine.internal.batch.RowSink;
import io.myolake.jobs.recording.KnownRecipes;
import io.myolake.jobs.reprocess.internal.ReplayOrder;
import io.myolake.jobs.reprocess.internal.SeriesReplay;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.StoredFrames;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.internal.StoredTemplate;
import io.myolake.lakehouse.write.Recipes;
import io.myolake.signal.correction.History;
import io.myolake.signal.correction.Template;
import io.myolake.signal.correction.internal.key.TemplateName;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes templates from the reference sessions in a lake, and puts them into recipes. */
public final class TemplateMaker {
  private final Lake lake;

  /** By template, the references of its subjects, since an evaluation leaves each out in turn. */
  private final Map<String, Map<String, History>> members = new HashMap<>();

  /** A subject's labelled reference. */
  private record Reference(String subject, String session, History history) {}

  public TemplateMaker(Lake lake) {
    this.lake = lake;
  }

  /** The recipe with the template that it names put into it. */
  public Recipe resolve(Recipe recipe, TemplateName named) throws IOException {
    List<StoredTemplate> all = StoredTemplate.all(lake);
    StoredTemplate found =
        all.stream()
            .filter(
                each ->
                    named
                        .toString()
                        .equals(named.version() == null ? each.name() : each.toString()))
            .reduce((earlier, later) -> later)
            .orElseThrow(
                () ->
                    new IOException(
                        Found.unknown(
                            "template",
                            named.toString(),
                            all.stream()
                                .map(
                                    each -> named.version() == null ? each.name() : each.toString())
                                .distinct()
                                .toList(),
                            "the home")));
    Recipe resolved = holding(recipe, found, found.gestures());
    String modality = Template.in(resolved).orElseThrow().setup().modality();
    if (!recipe
        .processing(modality)
        .map(String::valueOf)
        .equals(recipe(found.recipe()).processing(modality).map(String::valueOf))) {
      throw new IOException(
          "Cannot use the template %s with this recipe: its window, step, filters or features for %s differ. Add --recipe %s, or create a template under this recipe"
              .formatted(found, modality, found.recipe()));
    }
    return resolved;
  }

  private static Recipe holding(Recipe recipe, StoredTemplate template, String gestures) {
    return recipe.with(
        Map.of(
            "template", new TemplateName(template.name(), template.version(), gestures).setting()));
  }

  /** One that the lake has. */
  Recipe recipe(String id) throws IOException {
    return KnownRecipes.of(requireNonNull(Recipes.all(lake).get(id)));
  }

  /**
   * Stores the next version of a name.
   *
   * @param recordings all that some subjects of one study have
   * @param stream null for emg, or else the commonest
   */
  public StoredTemplate create(
      String name,
      Collection<StoredRecording> recordings,
      @Nullable String stream,
      Consumer<String> warnings)
      throws IOException {
    String recipe = commonest(recordings.stream().map(StoredRecording::recipe).toList());
    List<String> streams =
        recordings.stream()
            .flatMap(each -> each.totals().stream())
            .filter(totals -> totals.windows() > 0)
            .map(StoredRecording.Totals::stream)
            .toList();
    Found.require(
        "stream",
        stream == null ? List.of() : List.of(stream),
        streams.stream().distinct().toList(),
        "the selection");
    String chosen =
        stream != null
            ? stream
            : streams.isEmpty() || streams.contains("emg") ? "emg" : commonest(streams);
    Recipe learning = learning(recipe);
    List<Reference> references = new ArrayList<>();
    List<String> unfit = new ArrayList<>();
    for (Map.Entry<String, List<StoredRecording>> own :
        recordings.stream()
            .collect(
                Collectors.groupingBy(
                    each -> each.id().subject(), TreeMap::new, Collectors.toList()))
            .entrySet()) {
      reference(own.getValue(), null, learning, chosen)
          .ifPresentOrElse(references::add, () -> unfit.add(own.getKey()));
    }
    if (!unfit.isEmpty()) {
      warnings.accept(
          "Left out "
              + Found.list(unfit)
              + ": the reference session has no three recorded labels with steady signal in the stream "
              + chosen);
    }
    List<Reference> alike = alike(references, warnings);
    String gestures =
        gestures(
            alike.stream().map(Reference::history).toList(),
            "Cannot create the template \"" + name + "\"");
    int version =
        1
            + StoredTemplate.all(lake).stream()
                .filter(each -> each.name().equals(name))
                .mapToInt(StoredTemplate::version)
                .max()
                .orElse(0);
    Recipe holding =
        Recipe.of(null, Map.of("template", new TemplateName(name, version, gestures).setting()));
    StoredTemplate template =
        new StoredTemplate(
            name,
            version,
            Instant.now(),
            recordings.iterator().next().id().study(),
            chosen,
            recipe,
            Template.in(holding).orElseThrow().labels(),
            alike.size(),
            gestures);
    template.store(
        lake, alike.stream().collect(Collectors.toMap(Reference::subject, Reference::session)));
    return template;
  }

  /** The largest group whose channels, rate and unit agree. */
  private static List<Reference> alike(List<Reference> references, Consumer<String> warnings) {
    Function<Reference, List<Reference>> agreeing =
        one ->
            references.stream()
                .filter(other -> Template.conflict(other.history, one.history).isEmpty())
                .toList();
    List<Reference> largest =
        references.stream()
            .map(agreeing)
            .max(Comparator.comparingInt(List::size))
            .orElse(List.of());
    for (Reference other : references) {
      if (!largest.contains(other)) {
        warnings.accept(
            "Left out "
                + other.subject
                + ", for "
                + Template.conflict(other.history, largest.get(0).history).orElse("other-setup"));
      }
    }
    return largest;
  }

  private static String gestures(List<History> references, String failure) throws IOException {
    if (references.size() < Template.FEWEST_SUBJECTS) {
      throw new IOException(
          failure
              + ": it needs "
              + Template.FEWEST_SUBJECTS
              + " subjects with a labelled reference session, and there are "
              + references.size());
    }
    try {
      return Template.gesturesOf(references);
    } catch (IllegalArgumentException e) {
      throw new IOException(failure + ": " + e.getMessage(), e);
    }
  }

  /** The recipe as it would be if a subject had not gone into its template. */
  Recipe without(Recipe recipe, Subject stranger) throws IOException {
    Optional<String> gestures = TemplateName.of(recipe.template()).map(TemplateName::gestures);
    for (StoredTemplate template : StoredTemplate.with(lake, stranger)) {
      if (gestures.equals(Optional.of(template.gestures()))) {
        Map<String, History> others = new TreeMap<>(members(template));
        others.remove(stranger.name());
        return holding(
            recipe,
            template,
            gestures(
                List.copyOf(others.values()),
                "Cannot leave " + stranger + " out of the template " + template));
      }
    }
    return recipe;
  }

  private Map<String, History> members(StoredTemplate template) throws IOException {
    Map<String, History> found = members.get(template.toString());
    if (found == null) {
      found = new TreeMap<>();
      Recipe learning = learning(template.recipe());
      Collection<StoredRecording> all = StoredRecording.all(lake).values();
      for (Map.Entry<String, String> member : template.sessions(lake).entrySet()) {
        Subject subject = new Subject(template.study(), member.getKey());
        List<StoredRecording> own =
            all.stream().filter(each -> Subject.of(each.id()).equals(subject)).toList();
        Optional<Reference> reference =
            reference(own, member.getValue(), learning, template.stream());
        if (reference.isPresent()) {
          found.put(member.getKey(), reference.get().history);
        }
      }
      members.put(template.toString(), found);
    }
    return found;
  }

  /**
   * The first of a subject's series whose reference has labels.
   *
   * @param session null for the one that is the reference now
   */
  private Optional<Reference> reference(
      List<StoredRecording> own, @Nullable String session, Recipe learning, String stream)
      throws IOException {
    for (List<StoredRecording> series : ReplayOrder.of(own, session).values()) {
      StoredRecording first = series.get(0);

      HistoryChanges learned =
          new SeriesReplay(lake, new StoredFrames(lake, Subject.of(first.id()))::read, learning)
              .run(
                  series,
                  each -> each.id().session().equals(first.id().session()),
                  each -> RowSink.NONE);
      Optional<History> history =
          learned
              .learned(first.recording(), stream)
              .filter(found -> !Template.labelsOf(found).isEmpty());
      if (history.isPresent()) {
        return Optional.of(
            new Reference(first.id().subject(), first.id().session(), history.get()));
      }
    }
    return Optional.empty();
  }

  /** A stored recipe, such that a reference is learned and nothing corrected. */
  private Recipe learning(String id) throws IOException {
    return recipe(id).with(Map.of("correction", "none", "template", TemplateName.NONE));
  }

  private static String commonest(List<String> names) {
    return names.stream()
        .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }
}
