package io.myolake.lakehouse.dataset;

import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables of participants and sessions of BIDS. A fact that is the same in all of each subject's
 * sessions stands in the first, and any other in the second.
 */
final class BidsFacts {
  private static final String NONE = "n/a";

  /** By subject and session, in order: each fact as the session's last window has it. */
  private final Map<String, Map<String, Map<String, String>>> values = new LinkedHashMap<>();

  private final List<String> facts;

  BidsFacts(Windows windows, ExportColumns columns) throws IOException, SQLException {
    facts = columns.facts();
    windows.database.read(
        "select subject, session"
            + facts.stream()
                .map(
                    fact ->
                        ", arg_max(if("
                            + columns.typed(fact)
                            + " is null, null, "
                            + ExportColumns.text(fact)
                            + "), start_time)")
                .collect(Collectors.joining())
            + " from windows group by subject, session, session_number order by subject, session_number",
        row -> {
          Map<String, String> own = new HashMap<>();
          for (int i = 0; i < facts.size(); i++) {
            String value = row.getString(i + 3);
            own.put(facts.get(i), value == null ? NONE : BidsEvents.cell(value));
          }
          values
              .computeIfAbsent(row.getString(1), subject -> new LinkedHashMap<>())
              .put(row.getString(2), own);
        });
  }

  /**
   * A session that has been written.
   *
   * @param id of one of its recordings, by its real names
   * @param subject with {@code session}, its folders
   */
  record Written(
      RecordingId id,
      String subject,
      String session,
      @Nullable Instant start,
      @Nullable String visit) {}

  void write(Path root, Collection<Written> sessions) throws IOException {
    List<String> constant =
        facts.stream()
            .filter(
                fact ->
                    values.values().stream()
                        .allMatch(
                            own ->
                                own.values().stream().map(each -> each.get(fact)).distinct().count()
                                    == 1))
            .toList();
    List<String> changing = facts.stream().filter(fact -> !constant.contains(fact)).toList();
    List<String> participants =
        new ArrayList<>(List.of(header(List.of("participant_id"), constant)));
    for (Map.Entry<String, List<Written>> subject :
        sessions.stream()
            .collect(Collectors.groupingBy(Written::subject, TreeMap::new, Collectors.toList()))
            .entrySet()) {
      participants.add(subject.getKey() + cells(subject.getValue().get(0), constant));
      List<String> lines =
          new ArrayList<>(List.of(header(List.of("session_id", "acq_time", "visit"), changing)));
      for (Written each : subject.getValue()) {
        lines.add(
            String.join(
                    "\t",
                    each.session,
                    Objects.toString(each.start, NONE),
                    each.visit == null ? NONE : BidsEvents.cell(each.visit))
                + cells(each, changing));
      }
      Files.write(
          root.resolve(subject.getKey()).resolve(subject.getKey() + "_sessions.tsv"), lines);
    }
    Files.write(root.resolve("participants.tsv"), participants);
  }

  private static String header(List<String> own, List<String> facts) {
    return Stream.concat(
            own.stream(),
            facts.stream().map(fact -> BidsEvents.cell(own.contains(fact) ? "fact_" + fact : fact)))
        .collect(Collectors.joining("\t"));
  }

  private String cells(Written session, List<String> wanted) {
    Map<String, String> own =
        values
            .getOrDefault(session.id.subject(), Map.of())
            .getOrDefault(session.id.session(), Map.of());
    return wanted.stream()
        .map(fact -> "\t" + own.getOrDefault(fact, NONE))
        .collect(Collectors.joining());
  }
}
