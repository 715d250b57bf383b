package io.myolake.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Inputs;
import io.myolake.training.internal.Recorrection;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ModelTest {
  private static final Inputs INPUTS = new Inputs(List.of("mav"), List.of(4), List.of(), 4);

  private static LearningTask task(Settings.Kind kind, int budget, long seed) {
    boolean ridge = kind == Settings.Kind.RIDGE;
    return new LearningTask(
        new Settings(kind, seed, 10, ridge ? 1 : 0.25, budget, 200, 0.01, !ridge, 1, 0),
        INPUTS,
        false,
        ridge ? List.of("product", "wave") : List.of());
  }

  /**
   * Channels 2 and 4 tell four classes apart. After the first session, the plain ones are swapped.
   */
  private static List<Example> gestures(long seed, double noise) {
    Random random = new Random(seed);
    List<Example> examples = new ArrayList<>();
    for (int i = 0; i < 1200; i++) {
      int k = i / 50 % 4;
      int session = i / 600 + 1;
      float[] values = new float[4];
      for (int channel = 0; channel < 4; channel++) {
        values[channel] =
            (float)
                Math.exp(
                    noise * random.nextGaussian()
                        + (channel == 1 ? k % 2 : channel == 3 ? k / 2 : 0));
      }
      float[] plain =
          session == 1 ? values : new float[] {values[0], values[3], values[2], values[1]};
      examples.add(
          new Example(
              "p" + i % 2,
              "s" + session,
              session,
              "r",
              50L * i,
              200,
              Instant.EPOCH.plus(Duration.ofDays(3L * session)),
              "g" + k,
              session == 1 ? "up" : "down",
              i / 200 % 3 + 1,
              i / 200 % 3 == 2,
              new double[0],
              plain,
              values));
    }
    return examples;
  }

  @ParameterizedTest
  @EnumSource(names = {"LDA", "SVM"})
  void aClassifierLearnsAndIsLessSureBetweenClasses(Settings.Kind kind) throws IOException {
    LearningTask task = task(kind, 0, 1).withCorrection();
    Model model = Model.of(Model.fit(task, gestures(1, 0.15)).toBytes());

    Score score = Score.of(model, task, gestures(2, 0.15));
    assertThat(score.value()).isGreaterThan(0.98);
    assertThat(score.confusion().stream().mapToInt(count -> count).sum()).isEqualTo(1200);
    assertThat(model.answer(Map.of("mav", new float[] {1, 2.7f, 1, 1})).orElseThrow())
        .satisfies(answer -> assertThat(answer.label()).isEqualTo("g1"))
        .extracting(Answer::confidence)
        .matches(sure -> sure > 0.95);
    assertThat(model.answer(new float[] {1, 1.65f, 1, 1.65f}).confidence()).isLessThan(0.7);
    assertThat(model.answer(Map.of("mav", new float[] {1, Float.NaN, 1, 1}))).isEmpty();
    assertThat(model.fits(Map.of("mav", new float[8]))).isFalse();
  }

  @Test
  void aBudgetIsKeptAtLittleCostAndASeedGivesTheSameBytes() throws IOException {
    LearningTask free = task(Settings.Kind.SVM, 0, 1).withCorrection();
    LearningTask held = task(Settings.Kind.SVM, 60, 1).withCorrection();
    Model large = Model.fit(free, gestures(1, 0.35));
    Model small = Model.fit(held, gestures(1, 0.35));

    assertThat(large.supportVectors()).isGreaterThan(300);
    assertThat(small.supportVectors()).isBetween(30, 60);
    assertThat(Score.of(small, held, gestures(2, 0.35)).value())
        .isGreaterThan(Score.of(large, free, gestures(2, 0.35)).value() - 0.06);
    assertThat(Model.fit(held, gestures(1, 0.35)).toBytes()).isEqualTo(small.toBytes());
    assertThat(
            Model.fit(task(Settings.Kind.SVM, 60, 2).withCorrection(), gestures(1, 0.35)).toBytes())
        .isNotEqualTo(small.toBytes());
    assertThatThrownBy(() -> Model.fit(task(Settings.Kind.SVM, 3, 1), gestures(1, 0.35)))
        .hasMessage("Cannot keep to 3 support vectors: each of the 4 classes needs one");
  }

  @Test
  void ridgeFollowsTwoCurvedTargetsAndDoubtsWhatItHasNotSeen() throws IOException {
    Random random = new Random(1);
    List<Example> examples = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      float[] x = {random.nextFloat(), random.nextFloat(), random.nextFloat(), 0.5f};
      examples.add(
          new Example(
              "p",
              "s",
              1,
              "r",
              200L * i,
              200,
              Instant.EPOCH,
              null,
              null,
              1,
              i >= 1500,
              new double[] {100 * (x[0] - 0.5) * (x[1] - 0.5), Math.sin(6 * x[2])},
              x,
              x));
    }
    LearningTask task = task(Settings.Kind.RIDGE, 0, 1);
    Model model = Model.of(Model.fit(task, examples.subList(0, 1500)).toBytes());

    Score score = Score.of(model, task, examples.subList(1500, 2000));
    assertThat(score.details().get("r2:product")).isGreaterThan(0.98);
    assertThat(score.details().get("r2:wave")).isGreaterThan(0.98);
    assertThat(model.answer(new float[] {0.5f, 0.5f, 0.5f, 0.5f}).confidence()).isGreaterThan(0.99);
    assertThat(model.answer(new float[] {9, -9, 9, 9}).confidence()).isLessThan(0.8);
    assertThat(ChannelRanking.rank(task, examples).get(0)).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"SESSIONS, session 2", "DAYS, day 4", "POSITIONS, down;up"})
  void aChangeCostsThePlainFeaturesAndNotTheCorrected(Across across, String names)
      throws IOException {
    List<Across.Fold> folds = evaluate(across, task(Settings.Kind.LDA, 0, 1), gestures(1, 0.1));

    assertThat(folds).extracting(Across.Fold::name).containsExactly(names.split(";"));
    assertThat(folds)
        .allSatisfy(
            fold -> assertThat(List.of(fold.plain(), fold.corrected())).containsExactly(0.5, 1.0));
  }

  @Test
  void theChannelsThatTellTheClassesApartComeFirst() throws IOException {
    List<Across.Fold> folds =
        evaluate(Across.CHANNELS, task(Settings.Kind.LDA, 0, 1).withCorrection(), gestures(1, 0.1));

    assertThat(folds).extracting(Across.Fold::number).containsExactly(1, 2, 3, 4);
    assertThat(folds.get(0).corrected()).isLessThan(0.6);
    assertThat(folds.get(1).name()).isEqualTo("2 4");
    assertThat(folds.get(1).corrected()).isEqualTo(1);
  }

  @Test
  void foldsLeaveOneOutAndShareNoSample() throws IOException {
    List<Example> examples =
        gestures(1, 0.1).stream().filter(example -> example.subject().equals("p0")).toList();
    LearningTask task = task(Settings.Kind.LDA, 0, 1);

    assertThat(evaluate(Across.REPETITIONS, task, examples))
        .extracting(Across.Fold::windows)
        .containsExactly(200, 200, 200);
    assertThat(evaluate(Across.SUBJECTS, task, gestures(1, 0.1)))
        .extracting(Across.Fold::name)
        .containsExactly("p0", "p1");
    assertThat(Across.apart(examples.subList(0, 10), examples.subList(5, 6)))
        .extracting(Example::firstSample)
        .containsExactly(0L, 100L, 200L, 300L, 700L, 800L, 900L);
    assertThat(task.obstacle(examples.subList(0, 5)))
        .contains(
            "a classifier needs two or more classes, and the 5 labelled windows to train on have \"g0\"");
  }

  /** The examples' corrected values owe nothing to labels, so they stay as they are. */
  private static List<Across.Fold> evaluate(
      Across across, LearningTask task, List<Example> examples) throws IOException {
    Recorrection same =
        new Recorrection() {
          @Override
          public int methodVersion() {
            return 1;
          }

          @Override
          public List<Example> of(Dataset dataset, List<Example> all, Withholding withholding) {
            return all;
          }
        };
    return new Evaluation(null, task, examples, same)
            .across(
                across,
                example -> LocalDate.ofInstant(example.start(), ZoneOffset.UTC),
                warning -> {})
            .stream()
            .map(Evaluation.Scored::fold)
            .toList();
  }
}
