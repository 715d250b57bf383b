package io.myolake.training;

import io.myolake.lakehouse.Subject;
import io.myolake.lakehouse.TableRow;
import io.myolake.lakehouse.write.Change;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A row of the models table.
 *
 * @param model its id
 * @param number from 1, in its line
 */
public record Version(
    String model,
    Line line,
    int number,
    Instant created,
    String dataset,
    String recipe,
    String stream,
    boolean corrected,
    Settings settings,
    int trainWindows,
    Score score,
    @Nullable Integer supportVectors) {
  /** A score is near chance until it has gone this share of the way from there to 1. */
  private static final double BETTER = 0.15;

  /** Whether it scores little better than guessing, or than the targets' mean. */
  public boolean isNearChance() {
    double chance = score.classes().isEmpty() ? 0 : 1.0 / score.classes().size();
    Double value = score.value();
    return value != null && chance < 1 && value < chance + BETTER * (1 - chance);
  }

  /**
   * The versions of one model, of which at most one is promoted.
   *
   * @param subject null for a pooled model
   */
  public record Line(String study, @Nullable String subject, String name) {
    /** Retraining names its datasets after it. */
    public static final int LONGEST_NAME = 200;

    /** Whether its models are for this subject. */
    public boolean serves(Subject other) {
      return study.equals(other.study()) && (subject == null || subject.equals(other.name()));
    }

    static Line of(TableRow row) {
      return new Line(row.text("study"), row.optional("subject", String.class), row.text("name"));
    }

    @Override
    public String toString() {
      return "\""
          + name
          + "\""
          + (subject == null ? " (pooled)" : " of " + new Subject(study, subject));
    }
  }

  static Version of(TableRow row) {
    return new Version(
        row.text("model"),
        Line.of(row),
        row.integer("version"),
        row.time("created_time"),
        row.text("dataset"),
        row.text("recipe"),
        row.text("stream"),
        row.is("corrected"),
        Settings.of(row.text("kind"), row.whole("seed"), row.map("settings", String.class)),
        row.integer("train_windows"),
        new Score(
            row.integer("test_windows"),
            row.optional("score", Double.class),
            row.map("scores", Double.class),
            row.list("classes", String.class),
            row.list("confusion", Integer.class)),
        row.optional("support_vectors", Integer.class));
  }

  void addTo(Change models, Registry.Values values) {
    models
        .row(line.study, line.subject)
        .with("model", model)
        .with("name", line.name)
        .with("version", number)
        .with("created_time", created)
        .with("kind", settings.kind().toString())
        .with("dataset", dataset)
        .with("recipe", recipe)
        .with("stream", stream)
        .with("corrected", corrected)
        .with("seed", settings.seed())
        .with("settings", settings.texts())
        .with("train_windows", trainWindows)
        .with("test_windows", score.windows())
        .with("score", score.value())
        .with("scores", score.details())
        .with("classes", score.classes())
        .with("confusion", score.confusion())
        .with("support_vectors", supportVectors)
        .with("method_version", values.methodVersion())
        .with("labels_withheld", values.labelsWithheld())
        .add();
  }
}
