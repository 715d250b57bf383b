package io.myolake.training;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Inputs;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.lakehouse.sql.Database;
import io.myolake.lakehouse.sql.Sql;
import io.myolake.training.internal.Recorrection;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores two models on the same windows: those of a dataset's test side that share no sample with
 * what either was trained on. Neighbouring windows are alike, so an interval comes from drawing
 * whole repetitions or subjects.
 */
public final class Comparison {
  private static final int DRAWS = 2000;

  /** From fewer, an interval would be far too narrow. */
  private static final int FEWEST = 5;

  private final Lake lake;
  private final Registry registry;
  private final Recorrection recorrection;
  private final Consumer<String> warnings;

  /**
   * The scores of one subject, or their means.
   *
   * @param subject null for the means
   * @param low with {@code high}, the 95 % interval of b less a; null where there is too little to
   *     draw from
   * @param resampled what was drawn, in words
   */
  public record Row(
      @Nullable String subject,
      int windows,
      double a,
      double b,
      @Nullable Double low,
      @Nullable Double high,
      String resampled) {}

  /** The two versions that serve a subject. */
  public record Pair(String subject, Version a, Version b) {}

  public Comparison(
      Lake lake, Registry registry, Recorrection recorrection, Consumer<String> warnings) {
    this.lake = lake;
    this.registry = registry;
    this.recorrection = recorrection;
    this.warnings = warnings;
  }

  /**
   * A row for each subject who has such windows, and then the means.
   *
   * @param dataset null for that of the newer version of each pair, or the older one's if it has no
   *     such window
   */
  public List<Row> run(List<Pair> pairs, @Nullable String dataset)
      throws IOException, SQLException {
    return rows(
        pairs,
        pair -> onDataset(pair, dataset),
        "no test window is new to both. Make a dataset whose test set is, and give it as --dataset");
  }

  /** The same on their rows of predictions, for labelled windows that neither was trained on. */
  public List<Row> runInUse(List<Pair> pairs) throws IOException, SQLException {
    return rows(
        pairs,
        this::inUse,
        "no labelled window that is new to both has a class from each in predictions");
  }

  private interface Scoring {
    PairedScores of(Pair pair) throws IOException, SQLException;
  }

  private PairedScores onDataset(Pair pair, @Nullable String dataset)
      throws IOException, SQLException {
    boolean newer = pair.a.created().isAfter(pair.b.created());
    String first = dataset != null ? dataset : (newer ? pair.a : pair.b).dataset();
    String second = dataset != null ? dataset : (newer ? pair.b : pair.a).dataset();
    PairedScores own = scores(pair, Dataset.named(lake, first));
    return own.windows() == 0 && !second.equals(first)
        ? scores(pair, Dataset.named(lake, second))
        : own;
  }

  private PairedScores inUse(Pair pair) throws IOException, SQLException {
    Predicate<Example> trained = trained(pair.a, pair.subject).or(trained(pair.b, pair.subject));
    PairedScores scores = new PairedScores(0);
    try (Database database =
        Database.open(
            lake,
            "annotated predictions streams",
            new Subject(pair.a.line().study(), pair.subject))) {
      database.read(
          """
    with answers as (
      select session, recording, stream, first_sample, any_value(raw_class) filter (model = %s) as a, any_value(raw_class) filter (model = %s) as b from predictions group by all
    ), runs as (
      select session, recording, stream, first_sample, label, label is distinct from lag(label) over (partition by session, recording, stream order by first_sample) as begins from annotated
    ), numbered as (select *, count(*) filter (begins) over (order by session, recording, stream, first_sample) as run from runs)
    select session, recording, first_sample, window_samples, label, run, a, b
    from numbered join answers using (session, recording, stream, first_sample) join streams using (session, recording, stream)
    where label is not null and a is not null and b is not null order by run"""
              .formatted(Sql.literal(pair.a.model()), Sql.literal(pair.b.model())),
          row -> {
            Example window =
                new Example(
                    pair.subject,
                    row.getString(1),
                    0,
                    row.getString(2),
                    row.getLong(3),
                    row.getInt(4),
                    Instant.EPOCH,
                    row.getString(5),
                    null,
                    row.getInt(6),
                    true,
                    new double[0],
                    new float[0],
                    new float[0]);
            if (!trained.test(window)) {
              scores.add(window, new Answer(row.getString(7), 1), new Answer(row.getString(8), 1));
            }
          });
    }
    return scores;
  }

  private static List<Row> rows(List<Pair> pairs, Scoring scoring, String lack)
      throws IOException, SQLException {
    List<Row> rows = new ArrayList<>();
    List<double[]> draws = new ArrayList<>();
    int repetitions = 0;
    Random random = new Random(1);
    for (Pair pair : pairs) {
      PairedScores own = scoring.of(pair);
      double[] scores = own.scores();
      if (!Double.isNaN(scores[0])) {
        draws.add(own.repetitions() < FEWEST ? new double[0] : own.resampled(DRAWS, random));
        rows.add(
            row(
                pair.subject,
                own.windows(),
                scores,
                draws.get(draws.size() - 1),
                own.repetitions() + " repetitions"));
        repetitions += own.repetitions();
      }
    }
    if (rows.isEmpty()) {
      throw new IOException("Cannot compare them: " + lack);
    }
    int count = rows.size();
    boolean bySubject = count >= FEWEST;
    double[] means =
        IntStream.range(0, bySubject || draws.stream().allMatch(own -> own.length > 0) ? DRAWS : 0)
            .mapToDouble(
                draw ->
                    (bySubject
                            ? random
                                .ints(count, 0, count)
                                .mapToDouble(i -> rows.get(i).b - rows.get(i).a)
                            : draws.stream().mapToDouble(own -> own[draw]))
                        .average()
                        .orElseThrow())
            .toArray();
    rows.add(
        row(
            null,
            rows.stream().mapToInt(Row::windows).sum(),
            new double[] {
              rows.stream().mapToDouble(Row::a).sum() / count,
              rows.stream().mapToDouble(Row::b).sum() / count
            },
            means,
            bySubject ? count + " subjects" : repetitions + " repetitions"));
    return rows;
  }

  private static Row row(
      @Nullable String subject, int windows, double[] scores, double[] draws, String resampled) {
    double[] sorted = Arrays.stream(draws).filter(Double::isFinite).sorted().toArray();
    int tail = sorted.length / 40;
    return sorted.length == 0
        ? new Row(subject, windows, scores[0], scores[1], null, null, "too few: " + resampled)
        : new Row(
            subject,
            windows,
            scores[0],
            scores[1],
            sorted[tail],
            sorted[sorted.length - 1 - tail],
            resampled);
  }

  private PairedScores scores(Pair pair, Dataset dataset) throws IOException, SQLException {
    Model a = load(pair.a, dataset);
    Model b = load(pair.b, dataset);
    if (!a.targets().equals(b.targets())) {
      throw new IOException("Cannot compare a classifier with a regression");
    }
    Inputs both = a.inputs.and(b.inputs);
    Predicate<Example> trained = trained(pair.a, pair.subject).or(trained(pair.b, pair.subject));
    PairedScores scores = new PairedScores(a.targets().size());
    try (Windows windows =
        Windows.open(lake, dataset.reading(both, pair.a.corrected() || pair.b.corrected()))) {
      List<Example> tests =
          Trainer.side(
              new Trainer(registry, windows.dataset(), pair.a.settings(), windows, warnings)
                  .recorrecting(recorrection)
                  .examples(new Version.Line(dataset.study(), pair.subject, pair.a.line().name()))
                  .honest(),
              true);
      for (Example example : tests.stream().filter(trained.negate()).toList()) {
        scores.add(example, answer(pair.a, a, both, example), answer(pair.b, b, both, example));
      }
      if (scores.windows() > 0 && scores.windows() < tests.size()) {
        warnings.accept(
            "Left out "
                + (tests.size() - scores.windows())
                + " test windows of "
                + pair.subject
                + ", since one of the two was trained on their samples");
      }
    }
    return scores;
  }

  private Model load(Version version, Dataset dataset) throws IOException {
    Model model = registry.load(version);
    String other =
        !version.line().study().equals(dataset.study())
            ? "study"
            : !version.recipe().equals(dataset.recipe())
                ? "recipe"
                : !version.stream().equals(dataset.stream())
                    ? "stream"
                    : model.inputs.channels() != dataset.inputs().channels()
                        ? "number of channels"
                        : !model.targets().isEmpty()
                                && !model.targets().equals(dataset.selection().targets())
                            ? "list of targets"
                            : null;
    if (other != null) {
      throw new IOException(
          "Cannot score version "
              + version.number()
              + " of "
              + version.line()
              + " on \""
              + dataset.name()
              + "\": that has another "
              + other);
    }
    return model;
  }

  private Predicate<Example> trained(Version version, String subject)
      throws IOException, SQLException {
    try (Windows windows = Windows.open(lake, Dataset.named(lake, version.dataset()))) {
      return windows.trained(subject);
    }
  }

  private static Answer answer(Version version, Model model, Inputs inputs, Example example)
      throws IOException {
    return model
        .answer(inputs.byFeature(version.corrected() ? example.corrected() : example.plain()))
        .orElseThrow(
            () ->
                new IOException(
                    "Cannot score version "
                        + version.number()
                        + " of "
                        + version.line()
                        + ": it fails on the window at sample "
                        + example.firstSample()
                        + " of "
                        + example.recording()));
  }
}
