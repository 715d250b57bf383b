package io.myolake.training;

import io.myolake.lakehouse.dataset.Example;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * What a candidate must show to be promoted.
 *
 * @param windows with {@code repetitions}, the least new test data
 * @param classes the share of the promoted version's classes that this must cover
 * @param confidence the share of resamplings of its repetitions in which the candidate must win
 * @param margin how much of its score it may lose on the older test windows
 */
public record Gate(int windows, int repetitions, double classes, double confidence, double margin) {
  /** As the settings have it unless they are changed. */
  public static final Gate USUAL = new Gate(40, 5, 0.75, 0.95, 0.02);

  private static final int DRAWS = 2000;

  /** Without labels, so many seconds count as a repetition. */
  private static final int STRETCH_SECONDS = 10;

  /**
   * What it has found.
   *
   * @param windows of the new test data
   * @param before with {@code after}, the two scores there; null without any
   * @param reason the test that has failed, or all of them, with the numbers
   */
  public record Verdict(
      boolean passed,
      int windows,
      int olderWindows,
      @Nullable Double before,
      @Nullable Double after,
      String reason) {}

  Verdict judge(
      Model current, Model candidate, LearningTask task, List<Example> fresh, List<Example> older) {
    PairedScores lead = scores(current, candidate, task, fresh);
    double[] now = lead.scores();
    double[] then = scores(current, candidate, task, older).scores();
    List<String> labels = current.labels();
    long covered =
        fresh.stream()
            .map(Example::label)
            .filter(Objects::nonNull)
            .distinct()
            .filter(labels::contains)
            .count();
    double wins =
        fresh.isEmpty()
            ? 0
            : (double)
                    Arrays.stream(lead.resampled(DRAWS, new Random(1)))
                        .filter(difference -> difference > 0)
                        .count()
                / DRAWS;
    String onNew =
        text(
            "%.3f against %.3f on the new windows, and ahead in %.0f %% of resamplings",
            now[1], now[0], 100 * wins);
    String onOlder =
        text("%.3f against %.3f on the %d older test windows", then[1], then[0], older.size());
    String failed =
        fresh.size() < windows || lead.repetitions() < repetitions
            ? text(
                "too little new test data: %d windows of %d repetitions, and it takes %d of %d",
                fresh.size(), lead.repetitions(), windows, repetitions)
            : (double) covered < classes * labels.size()
                ? text(
                    "too few classes: the new test windows cover %d of %d, and it takes %.0f %%",
                    covered, labels.size(), 100 * classes)
                : !(now[1] > now[0]) || wins < confidence
                    ? text("no clear win: %s, and it takes %.0f %%", onNew, 100 * confidence)
                    : then[0] - then[1] > margin
                        ? text("worse than before: %s, and it may lose %.3f", onOlder, margin)
                        : null;
    return new Verdict(
        failed == null,
        fresh.size(),
        older.size(),
        Double.isNaN(now[0]) ? null : now[0],
        Double.isNaN(now[1]) ? null : now[1],
        failed != null ? failed : older.isEmpty() ? onNew : onNew + "; " + onOlder);
  }

  private static PairedScores scores(
      Model current, Model candidate, LearningTask task, List<Example> examples) {
    PairedScores scores = new PairedScores(task.targets().size());
    for (Example example : examples) {
      Object repetition =
          example.label() == null
              ? List.of(example.recording(), example.start().getEpochSecond() / STRETCH_SECONDS)
              : example.repetition();
      scores.add(
          example,
          repetition,
          current.answer(task.values(example)),
          candidate.answer(task.values(example)));
    }
    return scores;
  }

  @SuppressWarnings("AnnotateFormatMethod") // That annotation is in no library of ours.
  private static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
