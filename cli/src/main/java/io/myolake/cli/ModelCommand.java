package io.myolake.cli;

import io.myolake.cli.ingest.Tables;
import io.myolake.cli.output.ResultFormat;
import io.myolake.lakehouse.Found;
import io.myolake.lakehouse.sql.Query;
import io.myolake.training.LibsvmExport;
import io.myolake.training.Registry;
import io.myolake.training.Version;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "model",
    description = "List, promote, roll back, export and delete trained models.",
    footer = {
      "%nExamples:",
      "  myolake model rollback gestures --subject p01",
      "  myolake model export gestures --subject p01 --out p01-svm/"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ModelCommand {
  @ParentCommand Myolake myolake;

  @Command(
      name = "list",
      description = "List the versions of all models, with their scores.",
      footer = "%nExample:%n  myolake model list")
  void list(
      @Option(
              names = "--format",
              paramLabel = "table|csv|jsonl",
              defaultValue = "table",
              description = "Default: table.")
          ResultFormat format)
      throws IOException {
    try (Tables tables = Tables.read(myolake.home())) {
      Registry registry = new Registry(tables.lake());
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
              "promoted"));
      for (Version version : registry.versions()) {
        Double score = version.score().value();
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
                score == null ? null : Math.rint(1e4 * score) / 1e4,
                registry.isPromoted(version)));
      }
      sink.end();
    }
  }

  @Command(
      name = "promote",
      description = "Let the live job predict with a version, from its next checkpoint on.",
      footer = "%nExample:%n  myolake model promote gestures --subject p01 --number 2")
  void promote(
      @Mixin ModelChoice choice,
      @Option(
              names = "--number",
              paramLabel = "N",
              description = "The version. Default: the latest.")
          @Nullable Integer number)
      throws IOException {
    try (Tables tables = Tables.read(myolake.home())) {
      Registry registry = new Registry(tables.lake());
      for (Version version : choice.numbered(registry, number)) {
        registry.promote(version, "model promote");
        state(registry, version.line());
      }
    }
  }

  @Command(
      name = "rollback",
      description = "Undo the last promotion.",
      footer = "%nExample:%n  myolake model rollback gestures --subject p01")
  void rollback(@Mixin ModelChoice choice) throws IOException {
    try (Tables tables = Tables.read(myolake.home())) {
      Registry registry = new Registry(tables.lake());
      List<Version> promoted =
          choice.versions(registry).stream().filter(registry::isPromoted).toList();
      if (promoted.isEmpty()) {
        throw new IOException(
            "Cannot roll \"" + choice.name + "\" back: no version of it is promoted");
      }
      for (Version version : promoted) {
        registry.rollBack(version.line());
        state(registry, version.line());
      }
    }
  }

  private void state(Registry registry, Version.Line line) throws IOException {
    myolake.print(
        line
            + ": "
            + registry
                .promoted(line)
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
      description =
          "Write a support vector machine in libsvm's format, with the scaling of its inputs.",
      footer = "%nExample:%n  myolake model export gestures --subject p01 --out p01-svm/")
  void export(
      @Mixin ModelChoice choice,
      @Option(
              names = "--number",
              paramLabel = "N",
              description = "The version. Default: the latest.")
          @Nullable Integer number,
      @Option(
              names = "--out",
              paramLabel = "DIR",
              required = true,
              description = "A folder that is new or empty.")
          Path folder)
      throws IOException, SQLException {
    try (Tables tables = Tables.read(myolake.home())) {
      Registry registry = new Registry(tables.lake());
      List<Version> versions = choice.numbered(registry, number);
      if (versions.size() > 1) {
        throw new IOException(
            "Cannot export "
                + versions.size()
                + " models into one folder: choose with --subject or --pooled from "
                + Found.list(
                    versions.stream()
                        .map(version -> Objects.toString(version.line().subject(), "(pooled)"))
                        .toList()));
      }
      LibsvmExport.write(
          tables.lake(),
          versions.get(0),
          registry.load(versions.get(0)),
          folder,
          ResultFormat.CSV::to);
    }
    myolake.print("Wrote " + folder);
  }

  @Command(
      name = "delete",
      description = "Remove a version that is not promoted.",
      footer = "%nExample:%n  myolake model delete gestures --subject p01 --number 1")
  void delete(
      @Mixin ModelChoice choice,
      @Option(names = "--number", paramLabel = "N", required = true, description = "The version.")
          int number)
      throws IOException {
    try (Tables tables = myolake.change()) {
      Registry registry = new Registry(tables.lake());
      for (Version version : choice.numbered(registry, number)) {
        registry.delete(version);
        myolake.print("Deleted version " + number + " of " + version.line());
      }
    }
  }
}
