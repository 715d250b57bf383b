package io.myolake.training;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.Snapshot;
import org.jspecify.annotations.Nullable;

/** The promoted models, for a job that predicts. Parameters are read when they are first needed. */
public final class Roster {
  private static final System.Logger LOG = System.getLogger(Roster.class.getName());

  private final Lake lake;
  private final Map<String, Optional<Model>> loaded = new HashMap<>();
  private final Map<Subject, List<Entry>> bySubject = new HashMap<>();
  private @Nullable Registry registry;
  private List<Version> promoted = List.of();
  private List<Version> shadows = List.of();
  private long snapshot;
  private long changes;

  /** A model that predicts. */
  public record Entry(Version version, Model model) {}

  /** It is empty until it is refreshed. */
  public Roster(Lake lake) {
    this.lake = lake;
  }

  /** Takes on the promotions since the last call, and tries again what could not be read. */
  public void refresh() throws IOException {
    if (loaded.values().removeIf(Optional::isEmpty)) {
      bySubject.clear();
      changes++;
    }
    Snapshot current = lake.table(LakeTable.PROMOTIONS).currentSnapshot();
    if (current != null && current.snapshotId() != snapshot) {
      Registry now = new Registry(lake);
      registry = now;
      promoted = now.versions().stream().filter(now::isPromoted).toList();
      shadows =
          now.versions().stream()
              .filter(version -> now.shadow(version.line()).filter(version::equals).isPresent())
              .toList();
      loaded
          .keySet()
          .retainAll(
              Stream.concat(promoted.stream(), shadows.stream())
                  .map(Version::model)
                  .collect(Collectors.toSet()));
      bySubject.clear();
      changes++;
      snapshot = current.snapshotId();
    }
  }

  /** How often a refresh may have changed the models. */
  public long changes() {
    return changes;
  }

  /**
   * For each name, the subject's own model if one is promoted, and else their study's pooled one.
   */
  public List<Entry> of(Subject subject) {
    return promoted.isEmpty()
        ? List.of()
        : bySubject.computeIfAbsent(
            subject,
            key -> {
              Map<String, Version> byName = new TreeMap<>();
              for (Version version : promoted) {
                Version.Line line = version.line();
                if (line.serves(subject)
                    && (line.subject() != null || !byName.containsKey(line.name()))) {
                  byName.put(line.name(), version);
                }
              }
              return byName.values().stream()
                  .flatMap(
                      version ->
                          loaded
                              .computeIfAbsent(version.model(), id -> load(version))
                              .map(model -> new Entry(version, model))
                              .stream())
                  .toList();
            });
  }

  /** The shadows that serve a subject. */
  public List<Entry> shadowsOf(Subject subject) {
    return shadows.stream()
        .filter(version -> version.line().serves(subject))
        .flatMap(
            version ->
                loaded
                    .computeIfAbsent(version.model(), id -> load(version))
                    .map(model -> new Entry(version, model))
                    .stream())
        .toList();
  }

  /** A model that cannot be read must not keep samples from being stored. */
  private Optional<Model> load(Version version) {
    try {
      return Optional.of(requireNonNull(registry).load(version));
    } catch (IOException | RuntimeException e) {
      LOG.log(System.Logger.Level.WARNING, "Cannot predict with " + version.line(), e);
      return Optional.empty();
    }
  }
}
