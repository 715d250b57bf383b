package io.myolake.dashboard.internal.page;

import io.myolake.dashboard.internal.plot.PlotSpan;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.StoredBlocks;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.study.StudyPlan;
import io.myolake.lakehouse.sql.Database;
import io.myolake.schemas.Modality;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the tables hold of one recording. Times are in seconds from its first sample. */
public final class RecordingPage {

  private static final PageQueries SQL = new PageQueries("recording");
  private static final List<String> FINDINGS =
      List.of("contractions", "gaps", "flags", "annotations", "strides", "track");

  private RecordingPage() {}

  /** Its facts and its streams, the muscles' first. */
  public static Map<String, @Nullable Object> of(Lake lake, PageRequest ask) throws IOException {
    RecordingId id = ask.recording();
    TableRow recording = row(lake, id);
    Map<String, @Nullable Object> page =
        cells(recording, "device", "placement", "recipe", "start_known", "excluded");
    page.put(
        "zone",
        Optional.ofNullable(recording.optional("time_zone", String.class))
            .orElse(StudyPlan.all(lake).zone(Subject.of(id)).map(ZoneId::getId).orElse("UTC")));
    page.put(
        "streams",
        lake.rows(LakeTable.STREAMS, Subject.rowsOf(id)).stream()
            .sorted(
                Comparator.comparing((TableRow row) -> Modality.of(row.text("modality")))
                    .thenComparing(row -> row.text("stream")))
            .map(
                row ->
                    cells(
                        row,
                        "stream",
                        "modality",
                        "layout",
                        "rate",
                        "unit",
                        "channels",
                        "attributes",
                        "muscles",
                        "sides"))
            .toList());
    StoredBlocks.extent(lake, id)
        .ifPresent(
            extent ->
                page.putAll(
                    Map.of(
                        "origin",
                        extent.start().toString(),
                        "seconds",
                        new PlotSpan(extent.start(), 0, 0).secondsTo(extent.end()),
                        "longest",
                        extent.longest().toSeconds() + 1)));
    return page;
  }

  /** Its row of the recordings table. */
  public static TableRow row(Lake lake, RecordingId id) throws IOException {
    return lake.rows(LakeTable.RECORDINGS, Subject.rowsOf(id)).stream()
        .findFirst()
        .orElseThrow(() -> RefusedRequestException.unknown(id));
  }

  private static Map<String, @Nullable Object> cells(TableRow row, String... columns) {
    Map<String, @Nullable Object> cells = new HashMap<>();
    Stream.of(columns).forEach(column -> cells.put(column, row.optional(column, Object.class)));
    return cells;
  }

  /** What was found in a span of it. */
  public static Map<String, Object> findings(Lake lake, PageRequest asked)
      throws IOException, SQLException {
    PlotSpan span = PlotSpan.of(asked);
    PageRequest ask =
        asked.with("origin", span.origin()).with("start", span.start()).with("end", span.end());
    Map<String, Object> page = new LinkedHashMap<>();
    String all = FINDINGS.stream().map(SQL::get).collect(Collectors.joining());
    try (Database database = Database.open(lake, all, ask.recording())) {
      database.execute(ask.bind(SQL.get("within")));
      for (String name : FINDINGS) {
        RowCollector result = new RowCollector();
        database.stream(ask.bind(SQL.get(name)), result);
        page.put(name, result.rows);
      }
    }
    return page;
  }
}
