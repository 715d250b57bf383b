package io.myolake.cli.internal.recording;

import io.myolake.agent.command.KeyOptions;
import io.myolake.agent.file.FileInputs;
import io.myolake.agent.live.Messages;
import io.myolake.agent.source.Survey;
import io.myolake.cli.internal.RecipeFlags;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.output.Json;
import io.myolake.runtime.Inspection;
import io.myolake.schemas.Recording;
import io.myolake.schemas.StreamInfo;
import io.myolake.settings.Numbers;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "inspect",
    description = "Show what a file holds, as run would read it. Stores nothing.",
    modelTransformer = KeyOptions.class,
    abbreviateSynopsis = true,
    footer = {"%nExample:", "  myolake inspect grip.csv --rate 1000"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class InspectCommand implements Callable<Integer> {
  private static final int CHANNELS_SHOWN = 16;

  private enum Form {
    TEXT,
    JSON
  }

  @ParentCommand RootCommand myolake;

  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "json gives one line for each file.")
  Form form = Form.TEXT;

  @Mixin RecipeFlags recipeFlags;
  @Mixin InputFlags inputFlags;

  @Override
  public Integer call() throws IOException {
    Recipe recipe = recipeFlags.recipe(myolake.home());
    Inspection inspection = inputFlags.survey(recipe, zones(), myolake.console());
    for (Survey survey : inspection.surveys()) {
      myolake.out().write(form == Form.JSON ? json(survey, recipe) : text(survey));
    }
    return inspection.failures() == 0
        ? ExitCode.OK
        : inspection.isWrongCall() ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  private static String json(Survey survey, Recipe recipe) {
    Recording recording = survey.recording();
    Map<String, @Nullable Object> file = new LinkedHashMap<>();
    file.put("study", recording.id().study());
    file.put("subject", recording.id().subject());
    file.put("session", recording.id().session());
    file.put("recording", recording.id().name());
    file.put("start", recording.startKnown() ? recording.start().toString() : null);
    file.put("device", recording.device());
    file.put("attributes", new TreeMap<>(recording.attributes()));
    file.put("content", recording.content());
    file.put("recipe", recipe.id());
    file.put("rejects", survey.rejects());
    file.put("streams", survey.streams().stream().map(InspectCommand::json).toList());
    return Json.of(file) + "\n";
  }

  private static Map<String, @Nullable Object> json(Survey.StreamFacts facts) {
    Map<String, @Nullable Object> stream = new LinkedHashMap<>();
    stream.put("name", facts.stream().name());
    stream.put("modality", facts.stream().modality().toString());
    stream.put("rate", facts.stream().rate());
    stream.put("unit", facts.stream().unit());
    stream.put("channels", facts.stream().channels());
    stream.put("samples", facts.samples());
    stream.put("missing", facts.missing());
    stream.put("first", facts.first());
    stream.put("labels", facts.labels());
    stream.put("events", facts.events());
    return stream;
  }

  private static String text(Survey survey) {
    Recording recording = survey.recording();
    List<String> lines = new ArrayList<>();
    lines.add(recording.id().name());
    lines.add("  start     " + (recording.startKnown() ? recording.start() : "not stated"));
    for (Survey.StreamFacts facts : survey.streams()) {
      StreamInfo stream = facts.stream();
      lines.add(
          "  stream    %s: %s at %s Hz, %s"
              .formatted(
                  stream.name(),
                  stream.modality(),
                  Numbers.plain(stream.rate()),
                  stream.unit() == null ? "unit not stated" : "in " + stream.unit()));
      lines.add(
          "  samples   %,d a channel (%.1f s)"
                  .formatted(facts.samples(), (double) facts.samples() / stream.rate())
              + (facts.missing() == 0 ? "" : ", and %,d missing".formatted(facts.missing())));
      lines.add("  channels  " + stream.channels().size() + ": " + some(stream.channels()));
      lines.add(
          "  first     "
              + some(
                  facts.first().stream()
                      .map(value -> value.isNaN() ? "missing" : Numbers.plain(value))
                      .toList()));
      lines.add("  labels    " + (facts.labels().isEmpty() ? "none" : some(facts.labels())));
      if (!facts.events().isEmpty()) {
        lines.add("  events    " + some(facts.events()));
      }
    }
    lines.add("  rejects   " + survey.rejects());
    return lines.stream().map(Messages::printable).collect(Collectors.joining("\n", "", "\n"));
  }

  private static String some(List<String> items) {
    return items.stream().limit(CHANNELS_SHOWN).collect(Collectors.joining(", "))
        + (items.size() > CHANNELS_SHOWN ? ", ..." : "");
  }

  /** It must work where the tables cannot be reached. */
  private FileInputs.Zones zones() {
    try {
      return myolake.home().studies().zones();
    } catch (IOException | RuntimeException e) {
      myolake.console().warn("Cannot read the study files' time zones: " + e.getMessage());
      return (study, subject) -> Optional.empty();
    }
  }
}
