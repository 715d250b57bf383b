package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.TableFormat;
import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.ModelSelector;
import io.myolake.runtime.PredictAction;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "predict",
    description = "Run a model over stored windows, into the table predictions.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nIts rows have the source predict. Running it again replaces them.",
      "%nExample:",
      "  myolake predict gestures --where \"session = 'day3'\""
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class PredictCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "NAME", description = "The model.")
  String name;

  @Option(
      names = "--number",
      paramLabel = "N",
      description = "The version. Default: the promoted one, or else the latest.")
  @Nullable Integer number;

  @Option(
      names = "--pooled",
      description = "Take the pooled one, also for subjects who have their own.")
  boolean pooled;

  @Mixin WindowFlags windows = new WindowFlags();

  @Option(
      names = "--drop",
      paramLabel = "FLAGS",
      split = ",",
      description = "Leave out windows with these flags. Default: none.")
  List<String> dropped = new ArrayList<>();

  @Mixin TableFormat format = new TableFormat();

  @Override
  public Integer call() throws IOException, SQLException {
    List<String> flags = windows.check(spec, dropped);
    List<PredictAction.Result> results =
        myolake
            .home()
            .models()
            .predict(new ModelSelector(name, windows.study, null, pooled))
            .version(number)
            .of(windows.subjects)
            .where(windows.where, windows.minQuality, flags)
            .run();
    Query.Sink sink = format.to(myolake.out());
    sink.columns(List.of("study", "subject", "version", "model", "windows", "rejected"));
    for (PredictAction.Result result : results) {
      sink.row(
          Arrays.asList(
              result.subject().study(),
              result.subject().name(),
              result.version().number(),
              result.version().model(),
              result.windows(),
              result.rejected()));
    }
    sink.end();
    return ExitCode.OK;
  }
}
