package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.RecordingFlags;
import io.myolake.cli.internal.RootCommand;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "samples",
    description = "Write raw samples of one stream to standard output, as an Arrow stream.",
    footer = {
      "%nA row has the channels of one instant, with NaN where one is missing.",
      "%nExample:",
      "  myolake samples --subject p01 --session day1 --from 10s --to 70s"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SamplesCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;
  @Mixin RecordingFlags recording;

  @Option(names = "--stream", paramLabel = "NAME", description = "Default: the only one, or emg.")
  @Nullable String stream;

  @Option(
      names = "--from",
      paramLabel = "BOUND",
      description =
          "A sample's number from 0, seconds such as 12.5s, or a time. Default: the start.")
  @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "BOUND",
      description = "The first that is left out, likewise. Default: the end.")
  @Nullable String to;

  @Override
  public Integer call() throws IOException {
    try {
      myolake
          .home()
          .samples(recording.names())
          .ofStream(stream)
          .between(from, to)
          .writeArrow(myolake.bytes());
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
    return ExitCode.OK;
  }
}
