package io.myolake.cli.annotation;

import io.myolake.agent.source.InputException;
import io.myolake.agent.text.Cells;
import io.myolake.agent.text.TextTable;
import io.myolake.agent.text.Times;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.StoredRecording;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Annotation;
import io.myolake.lakehouse.dataset.Annotation.Kind;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table of labels, targets or facts. Any fault in it stops the whole, before anything is stored.
 */
public final class AnnotationFile {
  private static final Instant EVER = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant FOREVER = Instant.parse("9999-12-31T00:00:00Z");
  private static final double MOST_SECONDS = 1e9;
  private static final int MOST_ANNOTATIONS = 2_000_000;
  private static final Pattern NO_VALUE = Pattern.compile("(?i)|na|n/a|nan|null|#n/a");

  private final AnnotationHeader header;
  private final Scope scope;
  private final Map<String, String> flags;
  private final List<Annotation> annotations = new ArrayList<>();
  private final List<Long> outside = new ArrayList<>();

  /** Where the last label and the last position stand among the annotations. */
  private final Map<Kind, Integer> latest = new EnumMap<>(Kind.class);

  /** By their lines, the facts that belong to a session or a visit. */
  private final Map<Long, Annotation.Occasion> occasions;

  /** The recordings that a dated fact cannot reach. */
  private final Set<RecordingId> undated = new LinkedHashSet<>();

  private boolean lacksZone;

  private AnnotationFile(
      AnnotationHeader header,
      Scope scope,
      Map<String, String> flags,
      Map<Long, Annotation.Occasion> occasions) {
    this.occasions = occasions;
    this.header = header;
    this.scope = scope;
    this.flags = flags;
  }

  /**
   * Reads a file. {@code flags} stand in for the study, subject, session and recording where a row
   * has none.
   */
  public static List<Annotation> read(
      Path file,
      @Nullable Charset encoding,
      Scope scope,
      Map<String, String> flags,
      Consumer<String> warnings)
      throws InputException {
    return read(file, encoding, scope, flags, warnings, new HashMap<>());
  }

  /** The same, and it notes the lines whose facts belong to a session or a visit. */
  public static List<Annotation> read(
      Path file,
      @Nullable Charset encoding,
      Scope scope,
      Map<String, String> flags,
      Consumer<String> warnings,
      Map<Long, Annotation.Occasion> occasions)
      throws InputException {
    TextTable table;
    try {
      Optional<TextTable> keyed = TextTable.read(file, encoding, AnnotationHeader::isKey, warnings);
      // With the subject in a flag, a header such as time,force has only one known name.
      table =
          (keyed.isPresent()
                  ? keyed
                  : TextTable.read(file, encoding, name -> !name.isEmpty(), warnings))
              .orElseThrow(
                  () ->
                      InputException.wrongCall(
                          file.toString(),
                          "Missing header: the first line names the columns, such as subject,session,start,end,label"));
    } catch (IOException e) {
      throw InputException.unreadable(file.toString(), e);
    }
    long line = table.header().line();
    try {
      AnnotationFile reading =
          new AnnotationFile(
              new AnnotationHeader(
                  table.header().cells(), doubt -> warnings.accept(file + ": " + doubt)),
              scope,
              flags,
              occasions);
      reading.header.survey(table.rows(), doubt -> warnings.accept(file + ": " + doubt));
      for (TextTable.Row row : table.rows()) {
        line = row.line();
        reading.add(row);
      }
      return reading.finish(file, warnings);
    } catch (IllegalArgumentException e) {
      throw InputException.unreadable(file + ":" + line, String.valueOf(e.getMessage()));
    }
  }

  /** A digest of a file's bytes. */
  public static String digest(Path file) throws IOException {
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest(), 0, 16);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }

  private List<Annotation> finish(Path file, Consumer<String> warnings) throws InputException {
    String missed =
        outside.isEmpty()
            ? ""
            : outside.size()
                + " rows, from line "
                + outside.get(0)
                + " on, fall in none of their subject's recordings. "
                + "A date and time finds only recordings whose start is known; a number is seconds from the recording's start";
    if (annotations.isEmpty()) {
      throw InputException.unreadable(
          file.toString(), missed.isEmpty() ? "it holds no values" : missed);
    }
    if (!missed.isEmpty()) {
      warnings.accept(file + ": " + missed + ". Load the file again once more are stored");
    }
    if (!undated.isEmpty()) {
      warnings.accept(
          file
              + ": its dated facts reach no window of "
              + undated.size()
              + " recordings that have no start, such as "
              + undated.iterator().next()
              + ". Give them one with recording set start=..., or give the facts a session or a visit in place of a date");
    }
    if (lacksZone) {
      warnings.accept(file + ": times without a time zone are taken as UTC");
    }
    return annotations;
  }

  private String name(TextTable.Row row, String key) {
    return header.cell(row, key).isEmpty() ? flags.getOrDefault(key, "") : header.cell(row, key);
  }

  private void add(TextTable.Row row) {
    if (row.cells().size() > header.width) {
      throw new IllegalArgumentException(
          "Invalid row of "
              + row.cells().size()
              + " cells under "
              + header.width
              + " columns: put quotes round a cell that holds the delimiter");
    }
    if (name(row, "subject").isEmpty()) {
      throw new IllegalArgumentException(
          "Missing subject: fill in a subject column, or give --subject");
    }
    if (annotations.size() > MOST_ANNOTATIONS) {
      throw new IllegalArgumentException(
          "The limit is " + MOST_ANNOTATIONS + " values in a file: split it");
    }
    List<StoredRecording> recordings =
        scope.of(
            name(row, "study"), name(row, "subject"), name(row, "session"), name(row, "recording"));
    switch (header.kind) {
      case FACT -> facts(row, recordings);
      case TARGET -> targets(row, recordings);
      case LABEL, POSITION -> labels(row, recordings);
    }
  }

  private void facts(TextTable.Row row, List<StoredRecording> recordings) {
    Subject subject = Subject.of(recordings.get(0).id());
    String date = header.cell(row, "date");
    Instant since = date.isEmpty() ? null : stamp("date", date, recordings);
    String session = since == null ? header.cell(row, "session") : "";
    String visit =
        since == null && session.isEmpty() ? header.visitColumn().map(row::cell).orElse("") : "";
    if (since != null) {
      recordings.stream()
          .filter(each -> !each.recording().startKnown())
          .forEach(each -> undated.add(each.id()));
    }
    if (!(session + visit).isEmpty()) {
      occasions.put(
          row.line(),
          new Annotation.Occasion(
              session.isEmpty() ? null : session, visit.isEmpty() ? null : visit));
    }
    header.values.forEach(
        (name, column) -> {
          String text = row.cell(column);
          double number = Cells.number(text);
          if (!text.isEmpty()
              && (header.has("date") || !header.visitColumn().equals(Optional.of(column)))) {
            Limits.checkText(name, text);
            annotations.add(
                new Annotation(
                    subject,
                    null,
                    Kind.FACT,
                    name,
                    since,
                    null,
                    Double.isFinite(number) ? text.replace(',', '.') : text,
                    Double.isFinite(number) ? number : null,
                    row.line()));
          }
        });
  }

  private void targets(TextTable.Row row, List<StoredRecording> recordings) {
    String cell = header.cell(row, "time");
    Instant time = time("time", cell, recordings);
    for (StoredRecording recording : within(row, recordings, cell, time, time.plusNanos(1000))) {
      header.values.forEach(
          (name, column) -> {
            double number = Cells.number(row.cell(column));
            if (Double.isFinite(number)) {
              annotations.add(
                  new Annotation(
                      Subject.of(recording.id()),
                      recording.id(),
                      Kind.TARGET,
                      name,
                      time,
                      null,
                      null,
                      number,
                      row.line()));
            } else if (!NO_VALUE.matcher(row.cell(column)).matches()) {
              throw new IllegalArgumentException(
                  "Invalid " + name + " \"" + row.cell(column) + "\": a target is a number");
            }
          });
    }
  }

  private void labels(TextTable.Row row, List<StoredRecording> recordings) {
    String first = header.cell(row, "start");
    String last = header.cell(row, "end");
    String duration = header.cell(row, "duration");
    if (first.isEmpty() != (last.isEmpty() && duration.isEmpty())) {
      throw new IllegalArgumentException(
          "Missing "
              + (first.isEmpty() ? "start" : "end")
              + ": a label has both, or neither to hold throughout");
    }
    Instant start = first.isEmpty() ? EVER : time("start", first, recordings);
    Instant end =
        first.isEmpty()
            ? FOREVER
            : last.isEmpty()
                ? Micros.after(start, seconds("duration", duration))
                : time("end", last, recordings);
    if (!end.isAfter(start)) {
      throw new IllegalArgumentException(
          "Invalid end \""
              + (last.isEmpty() ? duration : last)
              + "\": it is not after the start, \""
              + first
              + "\"");
    }
    for (StoredRecording recording :
        first.isEmpty() ? recordings : within(row, recordings, first, start, end)) {
      for (Kind kind : List.of(Kind.LABEL, Kind.POSITION)) {
        String text = header.cell(row, kind.toString());
        if (!text.isEmpty()) {
          Limits.checkText(kind.toString(), text);
          addSpan(
              new Annotation(
                  Subject.of(recording.id()),
                  recording.id(),
                  kind,
                  kind.toString(),
                  start,
                  end,
                  text,
                  null,
                  row.line()));
        }
      }
    }
  }

  /**
   * Joins it to the span before if that says the same, since a file may have a row for each frame
   * of a video.
   */
  private void addSpan(Annotation span) {
    Integer place = latest.get(span.kind());
    Annotation last = place == null ? null : annotations.get(place);
    if (place != null
        && last != null
        && Objects.equals(last.end(), span.start())
        && Objects.equals(last.text(), span.text())
        && Objects.equals(last.recording(), span.recording())) {
      annotations.set(
          place,
          new Annotation(
              last.subject(),
              last.recording(),
              last.kind(),
              last.name(),
              last.start(),
              span.end(),
              last.text(),
              null,
              last.line()));
    } else {
      latest.put(span.kind(), annotations.size());
      annotations.add(span);
    }
  }

  /** Those that reach into a span, which was given in this cell. */
  private List<StoredRecording> within(
      TextTable.Row row,
      List<StoredRecording> recordings,
      String cell,
      Instant start,
      Instant end) {
    boolean dated = Double.isNaN(Cells.number(cell));
    List<StoredRecording> found =
        recordings.stream()
            .filter(
                each ->
                    (each.recording().startKnown() || !dated)
                        && end.isAfter(each.recording().start())
                        && start.isBefore(
                            each.totals().stream()
                                .map(StoredRecording.Totals::end)
                                .max(Comparator.naturalOrder())
                                .orElse(FOREVER)))
            .toList();
    if (found.isEmpty()) {
      outside.add(row.line());
    }
    return found;
  }

  private Instant time(String column, String text, List<StoredRecording> recordings) {
    if (Double.isNaN(Cells.number(text))) {
      return stamp(column, text, recordings);
    }
    if (recordings.size() > 1) {
      throw new IllegalArgumentException(
          "Invalid "
              + column
              + " \""
              + text
              + "\": seconds count from the start of one recording, and the row matches "
              + Found.list(recordings.stream().map(each -> each.id().name()).toList())
              + ". Name its session and recording");
    }
    return Micros.after(recordings.get(0).recording().start(), seconds(column, text));
  }

  private static double seconds(String column, String text) {
    double seconds = Cells.number(text);
    if (!(Math.abs(seconds) < MOST_SECONDS)) {
      throw new IllegalArgumentException(
          "Invalid " + column + " \"" + text + "\": write seconds within the recording");
    }
    return seconds;
  }

  /** One without a zone is read in that of the row's first recording. */
  private Instant stamp(String column, String text, List<StoredRecording> recordings) {
    Times.Stamp stamp =
        Times.parse(text)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "Invalid "
                            + column
                            + " \""
                            + text
                            + "\": write it as ISO 8601, such as "
                            + (header.kind == Kind.FACT
                                ? "2026-03-01"
                                : "2026-03-01T09:30:00Z, or as seconds from the recording's start")));
    Recording own = recordings.get(0).recording();
    lacksZone |= !stamp.hasZone() && text.contains(":") && RecordingFacts.zone(own).isEmpty();
    return stamp.hasZone()
        ? stamp.instant()
        : RecordingFacts.inZone(stamp.instant(), RecordingFacts.clock(own));
  }
}
