package io.myolake.cli.demo;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.simulator.Posture;
import io.myolake.agent.simulator.Script;
import io.myolake.agent.simulator.Wristband;
import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.StudyHome;
import io.myolake.schemas.RecordingId;
import io.myolake.training.LinearDiscriminant;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Scores the stored features of simulated recordings against what the wearer truly did. A linear
 * discriminant is trained on each subject's first recording, and never again.
 */
public final class Scores {
  /**
   * The start of a later session, in which correction learns its three positions, is not scored.
   */
  public static final Duration UNSCORED = Script.ROUND.multipliedBy(3);

  /** Left out after each cue, while the muscles and the arm follow it. */
  private static final int REACTION_MILLIS = 200;

  private static final int WINDOW_MILLIS = 200;
  private static final String QUERY =
      """
      select subject, session, first_sample, %s, %s from features where study = '%s' and stream = 'emg' and not list_has_any(flags, ['warm-up', 'mixed-label']) order by all
      """;
  private static final String INPUTS =
      "flatten([list_transform(list_concat(mav%1$s, wl%1$s), lambda x: ln(x)), zc%1$s, ssc%1$s])";

  private Scores() {}

  /**
   * Balanced accuracy in per cent, as the mean over subjects.
   *
   * @param level whether these are the windows with the arm level, as in training, or the others
   */
  public record Score(String session, boolean level, double plain, double corrected) {}

  private record Group(String subject, String session, boolean level) {}

  /** The inputs of each gesture. */
  private record Examples(
      Map<String, List<double[]>> plain, Map<String, List<double[]>> corrected) {}

  /** Takes the recordings of one study, one for each session, whose rows the home must have. */
  public static List<Score> of(StudyHome home, List<Wristband> bands)
      throws IOException, SQLException {
    return of(home::query, bands);
  }

  /**
   * The same from a lake.
   *
   * @deprecated give the home
   */
  @Deprecated
  public static List<Score> of(Lake lake, List<Wristband> bands) throws IOException, SQLException {
    return of((sql, sink) -> Query.run(lake, sql, sink), bands);
  }

  private interface Querying {
    void run(String sql, Query.Sink sink) throws IOException, SQLException;
  }

  private static List<Score> of(Querying tables, List<Wristband> bands)
      throws IOException, SQLException {
    Map<String, String> firstSessions = new HashMap<>();
    Map<List<String>, Script> scripts = new HashMap<>();
    for (Wristband band : bands) {
      RecordingId id = band.recording().id();
      firstSessions.putIfAbsent(id.subject(), id.session());
      scripts.put(List.of(id.subject(), id.session()), band.script());
    }
    Map<Group, Examples> groups = new LinkedHashMap<>();
    tables.run(
        QUERY.formatted(INPUTS.formatted(""), INPUTS.formatted(Lake.CORRECTED), DemoStudy.NAME),
        row -> {
          String subject = String.valueOf(row.get(0));
          String session = String.valueOf(row.get(1));
          long millis = ((Number) requireNonNull(row.get(2))).longValue();
          Script script = scripts.get(List.of(subject, session));
          if (script == null
              || (millis < UNSCORED.toMillis() && !session.equals(firstSessions.get(subject)))) {
            return;
          }
          String gesture = script.gestureAt(millis - REACTION_MILLIS);
          if (gesture.equals(script.gestureAt(millis + WINDOW_MILLIS - 1))) {
            Examples examples =
                groups.computeIfAbsent(
                    new Group(subject, session, script.roundAt(millis).equals(Posture.LEVEL)),
                    group -> new Examples(new TreeMap<>(), new TreeMap<>()));
            examples
                .plain
                .computeIfAbsent(gesture, label -> new ArrayList<>())
                .add(inputs(row.get(3)));
            examples
                .corrected
                .computeIfAbsent(gesture, label -> new ArrayList<>())
                .add(inputs(row.get(4)));
          }
        });
    return score(groups, firstSessions);
  }

  private static double[] inputs(@Nullable Object list) {
    return ((List<?>) requireNonNull(list))
        .stream().mapToDouble(value -> ((Number) value).doubleValue()).toArray();
  }

  private static List<Score> score(Map<Group, Examples> groups, Map<String, String> firstSessions) {
    Map<Group, Score> sums = new LinkedHashMap<>();
    double share = 100.0 / firstSessions.size();
    groups.forEach(
        (group, test) -> {
          String first = requireNonNull(firstSessions.get(group.subject));
          if (!group.session.equals(first)) {
            Examples training = requireNonNull(groups.get(new Group(group.subject, first, true)));
            Score own =
                new Score(
                    group.session,
                    group.level,
                    share * LinearDiscriminant.fit(training.plain).balancedAccuracy(test.plain),
                    share
                        * LinearDiscriminant.fit(training.corrected)
                            .balancedAccuracy(test.corrected));
            sums.merge(
                new Group("", group.session, group.level),
                own,
                (a, b) ->
                    new Score(a.session, a.level, a.plain + b.plain, a.corrected + b.corrected));
          }
        });
    return List.copyOf(sums.values());
  }
}
