package io.myolake.lakehouse.internal;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.write.Change;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.iceberg.expressions.Expressions;

/** A row of the templates table, whose columns' comments give the meanings. It never changes. */
public record StoredTemplate(
    String name,
    int version,
    Instant created,
    String study,
    String stream,
    String recipe,
    List<String> labels,
    int subjects,
    String gestures) {
  /** By name and version. */
  public static List<StoredTemplate> all(Lake lake) throws IOException {
    return !lake.has(LakeTable.TEMPLATES)
        ? List.of()
        : lake.rows(LakeTable.TEMPLATES).stream()
            .map(StoredTemplate::of)
            .sorted(
                Comparator.comparing(StoredTemplate::name)
                    .thenComparingInt(StoredTemplate::version))
            .toList();
  }

  /** Those that a subject went into. */
  public static List<StoredTemplate> with(Lake lake, Subject subject) throws IOException {
    List<StoredTemplate> all = all(lake);
    List<TableRow> rows =
        all.isEmpty() ? List.of() : lake.rows(LakeTable.TEMPLATE_SUBJECTS, subject.rows());
    return all.stream().filter(template -> rows.stream().anyMatch(template::isNamedBy)).toList();
  }

  private static StoredTemplate of(TableRow row) {
    return new StoredTemplate(
        row.text("template"),
        row.integer("version"),
        row.time("created_time"),
        row.text("study"),
        row.text("stream"),
        row.text("recipe"),
        row.list("labels", String.class),
        row.integer("subjects"),
        row.text("gestures"));
  }

  private boolean isNamedBy(TableRow row) {
    return row.text("template").equals(name) && row.integer("version") == version;
  }

  /** From each subject who went into it and is still in the study, to their session. */
  public Map<String, String> sessions(Lake lake) throws IOException {
    Map<String, String> sessions = new TreeMap<>();
    lake.rows(LakeTable.TEMPLATE_SUBJECTS).stream()
        .filter(this::isNamedBy)
        .forEach(row -> sessions.put(row.text("subject"), row.text("session")));
    return sessions;
  }

  /**
   * Its own row comes last, so an attempt that was cut short leaves rows that the next one drops.
   */
  public void store(Lake lake, Map<String, String> sessions) throws IOException {
    Change members =
        new Change(lake, LakeTable.TEMPLATE_SUBJECTS)
            .drop(Expressions.alwaysTrue(), List.of("template", "version"), this::isNamedBy);
    sessions.forEach(
        (subject, session) ->
            members
                .row(study, subject)
                .with("template", name)
                .with("version", version)
                .with("session", session)
                .add());
    members.commit();
    new Change(lake, LakeTable.TEMPLATES)
        .row()
        .with("template", name)
        .with("version", version)
        .with("created_time", created)
        .with("study", study)
        .with("stream", stream)
        .with("recipe", recipe)
        .with("labels", labels)
        .with("subjects", subjects)
        .with("gestures", gestures)
        .add()
        .commit();
  }

  @Override
  public String toString() {
    return name + "@" + version;
  }
}
