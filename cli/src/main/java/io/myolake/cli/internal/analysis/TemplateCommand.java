package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.internal.TableFormat;
import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.Templates;
import io.myolake.signal.recipe.Recipe;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "template",
    description =
        "Make and list templates: common gestures, with which one model serves new subjects.",
    footer = {
      "%nExamples:",
      "  myolake template create study",
      "  myolake reprocess --template study"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class TemplateCommand {
  @ParentCommand RootCommand myolake;

  @Command(
      name = "create",
      description =
          "Make a template, or its next version, from the labelled reference sessions that are stored.",
      footer = "%nExample:%n  myolake template create study")
  void create(
      @Parameters(
              paramLabel = "NAME",
              description = "Letters, digits, dots, dashes and underscores.")
          String name,
      @Option(
              names = "--study",
              paramLabel = "NAME",
              description = "Needed where there are several.")
          @Nullable String study,
      @Option(
              names = "--subject",
              paramLabel = "NAME",
              description = "Only this subject; it may be given again.")
          @Nullable List<String> subjects,
      @Option(
              names = "--stream",
              paramLabel = "NAME",
              description = "Default: emg, or else the commonest.")
          @Nullable String stream)
      throws IOException {
    Templates.Summary made =
        myolake
            .home()
            .templates()
            .create(name, study, subjects == null ? List.of() : subjects, stream);
    myolake.print(
        "Made %s@%d from the stream %s of %d subjects, with the labels %s"
            .formatted(
                name,
                made.version(),
                made.stream(),
                made.subjects(),
                String.join(", ", made.labels())));
    myolake.print(
        "To correct the stored recordings to it: "
            + (made.recipe().equals(Recipe.defaults().id())
                ? myolake.command("reprocess", "--template", name)
                : myolake.command("reprocess", "--recipe", made.recipe(), "--template", name)));
  }

  @Command(
      name = "list",
      description = "List the templates.",
      footer = "%nExample:%n  myolake template list")
  void list(@Mixin TableFormat format, @Mixin StudyFlag study) throws IOException {
    Predicate<String> wanted = study.filter(myolake.home());
    Query.Sink sink = format.to(myolake.out());
    sink.columns(List.of("template", "version", "study", "stream", "recipe", "subjects", "labels"));
    for (Templates.Summary each :
        myolake.home().templates().list().stream()
            .filter(each -> wanted.test(each.study()))
            .toList()) {
      sink.row(
          Arrays.asList(
              each.name(),
              each.version(),
              each.study(),
              each.stream(),
              each.recipe(),
              each.subjects(),
              each.labels()));
    }
    sink.end();
  }
}
