package io.myolake.cli.internal.recording;

import io.myolake.agent.command.AgentFlags;
import io.myolake.agent.command.Host;
import io.myolake.agent.command.KeyOptions;
import io.myolake.cli.internal.RecipeFlags;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.RunSummary;
import io.myolake.lakehouse.Subject;
import io.myolake.runtime.internal.pipeline.Pipeline;
import io.myolake.schemas.RecordingId;
import io.myolake.settings.Settings;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "agent",
    description = AgentFlags.DESCRIPTION,
    modelTransformer = KeyOptions.class,
    abbreviateSynopsis = true,
    sortOptions = false,
    footer = {
      "%nWithout --kafka or --offline, the broker and the job run inside it and fill the home's tables.",
      AgentFlags.ORDERS,
      "%nExamples:",
      "  myolake agent --device myo --port /dev/ttyACM0 --subject p01 --gestures fist,open --calibrate",
      "  myolake agent --replay grip.edf --subject p01 --speed 10"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AgentCommand implements Callable<Integer>, Host {
  @ParentCommand RootCommand myolake;
  @Mixin AgentFlags flags;
  @Mixin RecipeFlags recipeFlags;

  private boolean embedded;

  @Override
  public Integer call() throws IOException, InterruptedException {
    myolake.home().checkVersion();
    int status = flags.run(this);
    if (embedded && status == ExitCode.OK) {
      RunSummary.next(
          myolake,
          "select session, recording, stream, label, count(*) as windows from current_features group by all order by all");
    } else if (!embedded
        && !recipeFlags.recipe(myolake.home()).id().equals(Recipe.defaults().id())) {
      warn("The flags of a recipe had no effect, since no job runs inside this agent");
    }
    return status;
  }

  @Override
  public Pipeline pipeline() throws IOException {
    Recipe recipe = recipeFlags.recipe(myolake.home());
    embedded = true;
    // A progress bar would run through the prompts and what the user types.
    return (studies, sender) ->
        myolake
            .home()
            .reportingTo(myolake.console().withoutProgress())
            .receive(studies, sender, recipe);
  }

  @Override
  public void admit(RecordingId id) throws IOException {
    if (myolake.home().withdrawn().contains(Subject.of(id))) {
      throw new IOException("Cannot record " + Subject.of(id) + ", who has been withdrawn");
    }
  }

  @Override
  public InputStream in() {
    return myolake.in();
  }

  @Override
  public Writer out() {
    return myolake.out();
  }

  @Override
  public Path home() {
    return Host.homeOr(myolake.home);
  }

  @Override
  public Settings settings() throws IOException {
    return myolake.home().settings();
  }

  @Override
  public void say(String message) {
    myolake.console().say(message);
  }
}
