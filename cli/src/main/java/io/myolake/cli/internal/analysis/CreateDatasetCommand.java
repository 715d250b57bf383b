package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.ReportFormat;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.TimeFlags;
import io.myolake.lakehouse.dataset.Selection;
import io.myolake.lakehouse.dataset.Split;
import io.myolake.schemas.internal.InputName;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "create",
    description = "Select windows, split them, and pin them under a name.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  myolake dataset create days --corrected --split session --test day9,day10",
      "  myolake dataset create grip --targets force --where \"facts['group'] = 'stroke'\" --split subject"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CreateDatasetCommand implements Callable<Integer> {
  @ParentCommand DatasetCommand parent;
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "NAME", description = "A name that no dataset has.")
  String name;

  @Mixin WindowFlags windows = new WindowFlags();

  @Option(names = "--stream", paramLabel = "NAME", description = "Default: emg, or the only one.")
  @Nullable String stream;

  @Option(
      names = "--recipe",
      paramLabel = "ID|NAME|FILE",
      description =
          "One that the recordings have been processed with, or that the study file names. Default: their current one.")
  @Nullable String recipe;

  @Option(
      names = "--features",
      paramLabel = "NAMES",
      split = ",",
      description =
          "The stream's own; those of another stream, such as fmg_mean; elevation, roll and height. Default: all, which is all its own.")
  List<String> features = new ArrayList<>();

  @Mixin HistoryFlag history = new HistoryFlag();

  @Option(names = "--corrected", description = "Take the corrected features, not the plain ones.")
  boolean corrected;

  @Option(
      names = "--drop",
      paramLabel = "FLAGS",
      split = ",",
      defaultValue = "warm-up,mixed-label",
      description = "Leave out windows with these flags, or none. Default: ${DEFAULT-VALUE}.")
  List<String> dropped;

  @Option(
      names = "--targets",
      paramLabel = "NAMES",
      split = ",",
      description =
          "Annotated targets, numeric facts, streams, or channels such as angles/wrist. Each window must have them.")
  List<String> targets = new ArrayList<>();

  @Option(
      names = "--unlabelled",
      description = "Keep windows without a label too, as --targets does.")
  boolean unlabelled;

  @Option(
      names = "--split",
      paramLabel = "BY",
      description =
          "subject, session, repetition, time or none. Default: the first of session, repetition and time of which each subject has two.")
  Split.By by = Split.By.AUTO;

  @Option(
      names = "--test",
      paramLabel = "NAMES",
      split = ",",
      description = "The subjects, sessions or repetitions to hold out, or the time from which to.")
  List<String> test = new ArrayList<>();

  @Option(
      names = "--test-share",
      paramLabel = "SHARE",
      description = "Else this share of them: the last ones, or subjects by chance. Default: 0.25.")
  double share = 0.25;

  @Option(names = "--seed", paramLabel = "N", description = "Chooses those subjects. Default: 1.")
  long seed = 1;

  @Mixin ReportFormat format;

  @Override
  public Integer call() throws IOException, SQLException {
    Split split = split();
    List<String> flags = windows.check(spec, dropped);
    String study = windows.study;
    RootCommand myolake = parent.myolake;
    Selection selection =
        new Selection(
            study,
            recipe == null
                ? null
                : myolake
                    .home()
                    .recipe(
                        myolake.home().studies().recipeId(study, recipe).orElse(recipe), Map.of())
                    .id(),
            stream,
            inputs(),
            corrected,
            windows.where,
            windows.minQuality,
            flags,
            !unlabelled && targets.isEmpty(),
            targets.stream().distinct().toList());
    myolake.home().datasets().create(name, selection, windows.subjects, split);
    parent.show(name, format.isJson());
    return ExitCode.OK;
  }

  private List<String> inputs() {
    List<String> present = features.isEmpty() ? List.of("all") : features;
    return Stream.concat(
            present.stream(),
            history.steps().orElse(List.of()).stream()
                .flatMap(
                    step ->
                        present.stream()
                            .map(InputName::of)
                            .filter(InputName::isOwn)
                            .map(name -> name.before(step).toString())))
        .toList();
  }

  private Split split() {
    require(share > 0 && share < 1, "Invalid --test-share " + share + ": must be between 0 and 1");
    require(
        test.isEmpty() || (by != Split.By.AUTO && by != Split.By.NONE),
        "Missing --split: say whether --test names subjects, sessions, repetitions or a time");
    if (by == Split.By.TIME && !test.isEmpty()) {
      return new Split(
          by,
          List.of(TimeFlags.first(spec, "--test", String.join(",", test)).toString()),
          share,
          seed);
    }
    return new Split(by, test, share, seed);
  }

  private void require(boolean holds, String message) {
    if (!holds) {
      throw new ParameterException(spec.commandLine(), message);
    }
  }
}
