package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.internal.TableFormat;
import io.myolake.lakehouse.sql.Query;
import io.myolake.training.Version;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "model",
    description = "List, compare, promote, roll back, import, export and delete models.",
    subcommands = {ImportModelCommand.class, CompareModelsCommand.class},
    footer = {
      "%nExamples:",
      "  myolake model rollback gestures --subject p01",
      "  myolake model export gestures --subject p01 --out p01.onnx"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ModelCommand {
  @ParentCommand RootCommand myolake;

  @Command(
      name = "list",
      description = "List the versions of all models, with their scores.",
      footer = "%nExample:%n  myolake model list")
  void list(@Mixin TableFormat format, @Mixin StudyFlag study) throws IOException {
    Predicate<String> wanted = study.filter(myolake.home());
    Map<Version, Boolean> versions = myolake.home().models().versions();
    versions.keySet().removeIf(version -> !wanted.test(version.line().study()));
    Map<String, List<String>> notes = myolake.home().models().notes();
    Query.Sink sink = format.to(myolake.out());
    sink.columns(
        List.of(
            "name",
            "study",
            "subject",
            "version",
            "model",
            "kind",
            "dataset",
            "recipe",
            "score",
            "promoted",
            "note"));
    for (Version version : versions.keySet()) {

      sink.row(
          Arrays.asList(
              version.line().name(),
              version.line().study(),
              version.line().subject(),
              version.number(),
              version.model(),
              version.settings().kind().toString(),
              version.dataset(),
              version.recipe(),
              rounded(version.score().value()),
              versions.get(version),
              String.join("; ", notes.getOrDefault(version.model(), List.of()))));
    }
    sink.end();
    if (format.isTable()
        && versions.keySet().stream().map(Version::dataset).distinct().count() > 1) {
      myolake.print("");
      myolake.print(
          "Each score is on its own dataset's test set, so they cannot be compared. For that, use: myolake model compare");
    }
  }

  static @Nullable Double rounded(@Nullable Double score) {
    return score == null ? null : Math.rint(1e4 * score) / 1e4;
  }

  @Command(
      name = "promote",
      description = "Let the live job predict with a version, from its next checkpoint on.",
      footer = "%nExample:%n  myolake model promote gestures --subject p01 --number 2")
  void promote(
      @Mixin ModelFlags choice,
      @Option(
              names = "--number",
              paramLabel = "N",
              description = "The version. Default: the latest.")
          @Nullable Integer number,
      @Option(
              names = "--shadow",
              description =
                  "Beside the promoted one, into the table predictions but not onto the live topic.")
          boolean shadow)
      throws IOException {
    if (shadow) {
      myolake
          .home()
          .models()
          .shadow(choice.selector(), number)
          .forEach(
              version ->
                  myolake.tell(
                      version.line() + ": version " + version.number() + " predicts as a shadow"));
      return;
    }
    for (Version version : myolake.home().models().promote(choice.selector(), number)) {
      state(version.line(), Optional.of(version));
    }
  }

  @Command(
      name = "rollback",
      description = "Undo the last promotion.",
      footer = "%nExample:%n  myolake model rollback gestures --subject p01")
  void rollback(
      @Mixin ModelFlags choice,
      @Option(names = "--shadow", description = "End its shadow instead.") boolean shadow)
      throws IOException {
    if (shadow) {
      myolake
          .home()
          .models()
          .endShadows(choice.selector())
          .forEach(
              version ->
                  myolake.tell(
                      version.line() + ": version " + version.number() + " is no shadow any more"));
      return;
    }
    myolake.home().models().rollBack(choice.selector()).forEach(this::state);
  }

  private void state(Version.Line line, Optional<Version> promoted) {
    myolake.tell(
        line
            + ": "
            + promoted
                .map(
                    version ->
                        "version "
                            + version.number()
                            + " predicts, under --recipe "
                            + version.recipe())
                .orElse("no version predicts"));
  }

  @Command(
      name = "export",
      description = "Write a model as ONNX, with the scaling of its inputs inside.",
      footer = "%nExample:%n  myolake model export gestures --subject p01 --out p01.onnx")
  void export(
      @Mixin ModelFlags choice,
      @Option(
              names = "--number",
              paramLabel = "N",
              description = "The version. Default: the latest.")
          @Nullable Integer number,
      @Option(
              names = "--out",
              paramLabel = "PATH",
              required = true,
              description =
                  "A file whose name ends in .onnx; or a new or empty folder, which also gets its columns' names and an svm in libsvm's format.")
          Path folder)
      throws IOException, SQLException {
    myolake.home().models().export(choice.selector(), number, folder);
    myolake.print("Wrote " + folder);
  }

  @Command(
      name = "delete",
      description = "Remove a version that is not promoted.",
      footer = "%nExample:%n  myolake model delete gestures --subject p01 --number 1")
  void delete(
      @Mixin ModelFlags choice,
      @Option(names = "--number", paramLabel = "N", required = true, description = "The version.")
          int number)
      throws IOException {
    myolake
        .home()
        .models()
        .delete(
            choice.selector(),
            number,
            version -> myolake.tell("Deleted version " + number + " of " + version.line()));
  }
}
