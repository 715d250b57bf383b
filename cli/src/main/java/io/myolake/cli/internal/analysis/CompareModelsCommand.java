package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.internal.TableFormat;
import io.myolake.lakehouse.sql.Query;
import io.myolake.training.Comparison;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "compare",
    description = "Score two models on the same windows, with an interval of their difference.",
    sortOptions = false,
    footer = "%nExample:%n  myolake model compare gestures:1 gestures:2")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CompareModelsCommand implements Callable<Integer> {
  @ParentCommand ModelCommand parent;

  @Parameters(
      index = "0",
      paramLabel = "A",
      description = "A model's name for its latest version, or NAME:NUMBER.")
  String a;

  @Parameters(
      index = "1",
      paramLabel = "B",
      description = "The other. The difference is its score less that of A.")
  String b;

  @Option(
      names = "--dataset",
      paramLabel = "NAME",
      description =
          "Whose test set is scored. Default: the newer one's, or the older one's if that has no window new to both.")
  @Nullable String dataset;

  @Option(
      names = "--in-use",
      description =
          "Score their rows of predictions instead, such as those of a shadow, where windows have labels.")
  boolean inUse;

  @Mixin StudyFlag study;

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Only this subject; it may be given again.")
  List<String> subjects = new ArrayList<>();

  @Mixin TableFormat format = new TableFormat();

  @Override
  public Integer call() throws IOException, SQLException {
    List<Comparison.Row> rows =
        inUse
            ? parent.myolake.home().models().compareInUse(study.name, a, b, subjects)
            : parent.myolake.home().models().compare(study.name, a, b, dataset, subjects);
    Query.Sink sink = format.to(parent.myolake.out());
    sink.columns(List.of("subject", "windows", "a", "b", "difference", "low", "high", "resampled"));
    for (Comparison.Row row : rows) {
      sink.row(
          Arrays.asList(
              Objects.toString(row.subject(), "(mean)"),
              row.windows(),
              ModelCommand.rounded(row.a()),
              ModelCommand.rounded(row.b()),
              ModelCommand.rounded(row.b() - row.a()),
              ModelCommand.rounded(row.low()),
              ModelCommand.rounded(row.high()),
              row.resampled()));
    }
    sink.end();
    return ExitCode.OK;
  }
}
