package io.myolake.cli.internal.recording;

import io.myolake.agent.profile.Profile;
import io.myolake.cli.internal.RootCommand;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "profile",
    description = "List the built-in device profiles, or print one as YAML.",
    footer = {"%nExample:", "  myolake profile matrix > mine.yaml"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ProfileCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "NAME", arity = "0..1", description = "The profile to print.")
  @Nullable String name;

  @Override
  public Integer call() throws IOException {
    if (name == null) {
      for (String each : Profile.NAMES) {
        myolake
            .out()
            .write(
                "%-17s%s\n"
                    .formatted(
                        each,
                        Profile.builtIn(each).lines().findFirst().orElseThrow().substring(1)));
      }
      return ExitCode.OK;
    }
    try {
      myolake.out().write(Profile.builtIn(name));
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
    return ExitCode.OK;
  }
}
