package io.myolake.lakehouse.dataset;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Something that is said of a subject after the recording.
 *
 * @param recording null for a fact
 * @param name that of a target or fact
 * @param start null for a fact that has always held
 * @param line where it stands in its file
 */
public record Annotation(
    Subject subject,
    @Nullable RecordingId recording,
    Kind kind,
    String name,
    @Nullable Instant start,
    @Nullable Instant end,
    @Nullable String text,
    @Nullable Double number,
    long line) {
  /** What it says. */
  public enum Kind {
    LABEL,
    POSITION,
    TARGET,
    FACT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The session or the visit that a fact belongs to. One of them is null. */
  public record Occasion(@Nullable String session, @Nullable String visit) {}

  /** Which earlier annotations of the same subjects a file replaces. */
  public enum Replacing {
    /** Those that the very same file gave for the same recordings. */
    ITSELF,
    /** All of its kinds and names. */
    ITS_KINDS
  }

  /**
   * Stores a file's annotations, all or none.
   *
   * @param content a digest of the file
   */
  public static void load(
      Lake lake, String source, String content, List<Annotation> annotations, Replacing replacing)
      throws IOException {
    load(lake, source, content, annotations, replacing, Map.of());
  }

  /** The same where the facts of some lines belong to a session or a visit. */
  public static void load(
      Lake lake,
      String source,
      String content,
      List<Annotation> annotations,
      Replacing replacing,
      Map<Long, Occasion> occasions)
      throws IOException {
    Change change = new Change(lake, LakeTable.ANNOTATIONS);
    Instant now = Instant.now();
    for (Map.Entry<Subject, List<Annotation>> own :
        annotations.stream().collect(Collectors.groupingBy(Annotation::subject)).entrySet()) {
      Subject subject = own.getKey();
      Set<List<String>> names =
          own.getValue().stream()
              .map(each -> List.of(each.kind.toString(), each.name))
              .collect(Collectors.toSet());
      Set<RecordingId> recordings =
          own.getValue().stream()
              .map(Annotation::recording)
              .filter(Objects::nonNull)
              .collect(Collectors.toSet());
      change.drop(
          subject.rows(),
          List.of("study", "subject", "session", "recording", "kind", "name", "content"),
          row ->
              replacing == Replacing.ITS_KINDS
                  ? names.contains(List.of(row.text("kind"), row.text("name")))
                  : row.text("content").equals(content)
                      && (row.optional("recording", String.class) == null
                          || recordings.contains(row.id())));
      for (Annotation each : own.getValue()) {
        Occasion occasion = occasions.getOrDefault(each.line, new Occasion(null, null));
        change
            .row(subject.study(), subject.name())
            .with("session", each.recording == null ? occasion.session : each.recording.session())
            .with("visit", occasion.visit)
            .with("recording", each.recording == null ? null : each.recording.name())
            .with("kind", each.kind.toString())
            .with("name", each.name)
            .with("start_time", each.start)
            .with("end_time", each.end)
            .with("text", each.text)
            .with("number", each.number)
            .with("source", source)
            .with("line", each.line)
            .with("content", content)
            .with("loaded_time", now)
            .add();
      }
    }
    change.commit();
  }
}
