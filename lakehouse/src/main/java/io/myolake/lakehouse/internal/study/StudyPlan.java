package io.myolake.lakehouse.internal.study;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.LakeTable;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.internal.Manifests;
import io.myolake.lakehouse.write.Change;
import io.myolake.lakehouse.write.Swap;
import io.myolake.schemas.Recording;
import io.myolake.schemas.internal.RecordingFacts;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.iceberg.expressions.Expressions;
import org.jspecify.annotations.Nullable;

/**
 * What a study file says.
 *
 * @param recipes from the name of each further recipe to its id
 */
public record StudyPlan(
    String study,
    @Nullable ZoneId zone,
    @Nullable Double wearHours,
    Map<String, Visit> visits,
    Map<String, String> recipes,
    Map<String, Member> subjects,
    Measures outcomes) {
  /** What it says of outcomes. What is null has its default. */
  public record Measures(
      @Nullable String referenceLabel,
      @Nullable Double validHours,
      @Nullable Long validDays,
      Map<String, List<String>> pairs,
      Map<String, String> queries,
      Map<String, String> units) {
    static Measures of(TableRow row) {
      // A study file of an earlier Myolake has none of them.
      if (row.optional("queries", Object.class) == null) {
        return new Measures(null, null, null, Map.of(), Map.of(), Map.of());
      }
      Map<String, List<String>> pairs = new TreeMap<>();
      row.map("pairs", Object.class)
          .forEach(
              (name, pair) ->
                  pairs.put(name, ((List<?>) pair).stream().map(String::valueOf).toList()));
      return new Measures(
          row.optional("reference_label", String.class),
          row.optional("valid_hours", Double.class),
          row.optional("valid_days", Long.class),
          pairs,
          row.map("queries", String.class),
          row.map("query_units", String.class));
    }
  }

  /** A planned visit, in days from enrolment. */
  public record Visit(long day, long tolerance) {}

  /** A subject. What is null is the study's. */
  public record Member(
      @Nullable String group,
      @Nullable ZoneId zone,
      @Nullable LocalDate enrolled,
      boolean finished,
      @Nullable Double wearHours) {}

  /** The plans of a lake's studies. */
  public record All(Map<String, StudyPlan> byStudy) {
    public static final All NONE = new All(Map.of());

    /** A subject's own zone, or else their study's. */
    public Optional<ZoneId> zone(Subject subject) {
      return Optional.ofNullable(byStudy.get(subject.study()))
          .flatMap(
              plan ->
                  Optional.ofNullable(plan.subjects.get(subject.name()))
                      .map(Member::zone)
                      .or(() -> Optional.ofNullable(plan.zone)));
    }

    /** The recording with its subject's zone, unless it has its own. */
    public Recording zoned(Recording recording) {
      return RecordingFacts.zone(recording)
          .or(() -> zone(Subject.of(recording.id())))
          .map(zone -> recording.withAttribute(RecordingFacts.TIME_ZONE, zone.getId()))
          .orElse(recording);
    }

    /** The ids of a study's further recipes, but for one that is a recording's own. */
    public List<String> otherRecipes(String study, String own) {
      StudyPlan plan = byStudy.get(study);
      return plan == null
          ? List.of()
          : plan.recipes.values().stream()
              .filter(id -> !id.equals(own))
              .distinct()
              .sorted()
              .toList();
    }
  }

  /** Changes whenever a plan does. */
  public static List<Long> version(Lake lake) {
    return Stream.of(LakeTable.STUDIES, LakeTable.STUDY_SUBJECTS)
        .map(table -> lake.has(table) ? Manifests.currentSnapshot(lake, table) : 0)
        .toList();
  }

  public static All all(Lake lake) throws IOException {
    Map<String, StudyPlan> plans = new TreeMap<>();
    for (TableRow row :
        lake.has(LakeTable.STUDIES) ? lake.rows(LakeTable.STUDIES) : List.<TableRow>of()) {
      Map<String, Visit> visits = new TreeMap<>();
      Map<String, Long> tolerances = row.map("visit_tolerances", Long.class);
      row.map("visit_days", Long.class)
          .forEach(
              (name, day) -> visits.put(name, new Visit(day, tolerances.getOrDefault(name, 0L))));
      plans.put(
          row.text("study"),
          new StudyPlan(
              row.text("study"),
              zone(row),
              row.optional("wear_hours", Double.class),
              visits,
              row.map("recipes", String.class),
              new TreeMap<>(),
              Measures.of(row)));
    }
    for (TableRow row :
        plans.isEmpty() ? List.<TableRow>of() : lake.rows(LakeTable.STUDY_SUBJECTS)) {
      String enrolled = row.optional("enrolled", String.class);
      Optional.ofNullable(plans.get(row.text("study")))
          .ifPresent(
              plan ->
                  plan.subjects.put(
                      row.text("subject"),
                      new Member(
                          row.optional("group_name", String.class),
                          zone(row),
                          enrolled == null ? null : LocalDate.parse(enrolled),
                          row.is("finished"),
                          row.optional("wear_hours", Double.class))));
    }
    return new All(plans);
  }

  private static @Nullable ZoneId zone(TableRow row) {
    String name = row.optional("time_zone", String.class);
    return name == null ? null : ZoneId.of(name);
  }

  /** Puts it in the place of its study's last. The caller has the turn to change the tables. */
  public void store(Lake lake) throws IOException {
    Change members =
        new Change(lake, LakeTable.STUDY_SUBJECTS)
            .drop(Expressions.equal("study", study), List.of(), row -> true);
    subjects.forEach(
        (name, member) ->
            members
                .row(study, name)
                .with("group_name", member.group)
                .with("time_zone", Objects.toString(member.zone, null))
                .with("enrolled", Objects.toString(member.enrolled, null))
                .with("finished", member.finished)
                .with("wear_hours", member.wearHours)
                .add());
    Swap swap = new Swap();
    swap.add(members);
    swap.add(
        new Change(lake, LakeTable.STUDIES)
            .drop(Expressions.equal("study", study), List.of(), row -> true)
            .row()
            .with("study", study)
            .with("time_zone", Objects.toString(zone, null))
            .with("wear_hours", wearHours)
            .with("visit_days", ofVisits(Visit::day))
            .with("visit_tolerances", ofVisits(Visit::tolerance))
            .with("recipes", recipes)
            .with("reference_label", outcomes.referenceLabel)
            .with("valid_hours", outcomes.validHours)
            .with("valid_days", outcomes.validDays)
            .with("pairs", outcomes.pairs)
            .with("queries", outcomes.queries)
            .with("query_units", outcomes.units)
            .add());
    swap.publish(lake);
  }

  private Map<String, Long> ofVisits(Function<Visit, Long> part) {
    Map<String, Long> parts = new TreeMap<>();
    visits.forEach((name, visit) -> parts.put(name, part.apply(visit)));
    return parts;
  }
}
