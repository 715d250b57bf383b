package io.myolake.lakehouse.internal.study;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.write.Change;
import io.myolake.schemas.RecordingId;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * A row of amendments.
 *
 * @param id the recording's names after the change
 */
public record Amendment(
    RecordingId id,
    Instant time,
    String user,
    String action,
    Map<String, String> before,
    Map<String, String> after,
    @Nullable String reason) {
  /** All, the earliest first. */
  public static List<Amendment> all(Lake lake) throws IOException {
    return lake.has(LakeTable.AMENDMENTS)
        ? lake.rows(LakeTable.AMENDMENTS).stream()
            .map(Amendment::of)
            .sorted(Comparator.comparing(Amendment::time))
            .toList()
        : List.of();
  }

  private static Amendment of(TableRow row) {
    return new Amendment(
        row.id(),
        row.time("amended_time"),
        row.text("user_name"),
        row.text("action"),
        row.map("before", String.class),
        row.map("after", String.class),
        row.optional("reason", String.class));
  }

  public void addTo(Change change) {
    change
        .row(id.study(), id.subject())
        .with("session", id.session())
        .with("recording", id.name())
        .with("amended_time", time)
        .with("user_name", user)
        .with("action", action)
        .with("before", new TreeMap<>(before))
        .with("after", new TreeMap<>(after))
        .with("reason", reason)
        .add();
  }

  /**
   * Whether it has taken a recording's frames away, or changed more than their visit or muscles.
   */
  public boolean changesFrames() {
    return action.equals("remove")
        || action.equals("replace")
        || (action.equals("set")
            && !Set.of("visit", "muscles", "time_zone", "reference").containsAll(after.keySet()));
  }

  /** The recording's names before the change. */
  public RecordingId formerId() {
    return new RecordingId(
        before.getOrDefault("study", id.study()),
        before.getOrDefault("subject", id.subject()),
        before.getOrDefault("session", id.session()),
        before.getOrDefault("recording", id.name()));
  }

  /** Why each of a subject's recordings is excluded, by the amendments alone. */
  public static Map<RecordingId, String> exclusions(Lake lake, Subject subject) throws IOException {
    Map<RecordingId, String> reasons = new HashMap<>();
    for (Amendment each : all(lake)) {
      String reason =
          each.after.getOrDefault("excluded", reasons.getOrDefault(each.formerId(), ""));
      reasons.remove(each.formerId());
      if (!reason.isEmpty() && !each.action.equals("remove")) {
        reasons.put(each.id, reason);
      }
    }
    reasons.keySet().removeIf(id -> !Subject.of(id).equals(subject));
    return reasons;
  }

  /**
   * The names that a subject's recordings once had under other subjects, each with the time until
   * when.
   */
  public static Map<RecordingId, Instant> formerNames(Lake lake, Subject subject)
      throws IOException {
    Map<RecordingId, Instant> names = new HashMap<>();
    List<Amendment> latestFirst = new ArrayList<>(all(lake));
    Collections.reverse(latestFirst);
    for (Amendment each : latestFirst) {
      if ((Subject.of(each.id).equals(subject) || names.containsKey(each.id))
          && !Subject.of(each.formerId()).equals(subject)) {
        names.putIfAbsent(each.formerId(), each.time);
      }
    }
    return names;
  }

  /**
   * Takes the details out of others' rows that name a subject. The subject's own rows go with all
   * their others.
   */
  public static void eraseMentions(Lake lake, Subject subject) throws IOException {
    Predicate<Amendment> mentions =
        each -> Subject.of(each.formerId()).equals(subject) && !Subject.of(each.id).equals(subject);
    Change change =
        new Change(lake, LakeTable.AMENDMENTS)
            .drop(Expressions.alwaysTrue(), List.of("*"), row -> mentions.test(of(row)));
    all(lake).stream()
        .filter(mentions)
        .forEach(
            each ->
                new Amendment(each.id, each.time, each.user, each.action, Map.of(), Map.of(), null)
                    .addTo(change));
    change.commit();
  }
}
