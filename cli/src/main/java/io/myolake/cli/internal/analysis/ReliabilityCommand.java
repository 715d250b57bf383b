package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.ReportFormat;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.output.Json;
import io.myolake.lakehouse.Found;
import io.myolake.runtime.Reliability;
import io.myolake.runtime.StudyOutcomes;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Function;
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
    name = "reliability",
    description = "Say how well an outcome repeats: ICC, SEM and the smallest detectable change.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nA subject who lacks one of the occasions is left out, and named.",
      "%nExamples:",
      "  myolake reliability cadence --between visits --occasions baseline,retest",
      "  myolake reliability --sql \"from 'scores.csv'\""
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ReliabilityCommand implements Callable<Integer> {
  @ParentCommand RootCommand myolake;
  @Spec CommandSpec spec;

  enum Between {
    VISITS,
    DAYS
  }

  @Parameters(paramLabel = "OUTCOME", arity = "0..1", description = "Such as wear_minutes.")
  @Nullable String outcome;

  @Option(names = "--between", paramLabel = "visits|days", description = "Default: visits.")
  @Nullable Between between;

  @Option(
      names = "--occasions",
      paramLabel = "NAMES",
      split = ",",
      description =
          "Visits, or numbers that count each subject's days with the outcome. Default: all visits, or 1,2.")
  List<String> occasions = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "SQL",
      description = "A condition on the columns of outcomes, such as valid.")
  @Nullable String where;

  @Option(
      names = "--sql",
      paramLabel = "QUERY",
      description = "In place of an outcome: a query with the columns subject, occasion and value.")
  @Nullable String sql;

  @Mixin StudyFlag study;
  @Mixin ReportFormat format;

  @Override
  public Integer call() throws IOException, SQLException {
    List<Reliability> results;
    if (outcome != null && sql == null) {
      results =
          myolake
              .home()
              .outcomes()
              .reliability(
                  study.name,
                  outcome,
                  between == Between.DAYS ? StudyOutcomes.Period.DAY : StudyOutcomes.Period.VISIT,
                  occasions,
                  Objects.toString(where, "true"));
    } else if (sql != null
        && outcome == null
        && between == null
        && where == null
        && occasions.isEmpty()) {
      results = List.of(myolake.home().outcomes().reliabilityOfQuery(study.name, sql));
    } else {
      throw new ParameterException(
          spec.commandLine(), "Give either an outcome with its flags, or --sql");
    }
    if (format.isJson()) {
      myolake
          .out()
          .write(
              Json.of(
                      sql != null
                          ? tree(results.get(0))
                          : results.stream().map(ReliabilityCommand::tree).toList())
                  + "\n");
    } else {
      results.forEach(this::print);
    }
    return ExitCode.OK;
  }

  private static Map<String, @Nullable Object> tree(Reliability result) {
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    if (!result.series().isEmpty()) {
      tree.put("series", result.series());
    }
    BiConsumer<String, Double> put =
        (name, value) -> tree.put(name, Double.isFinite(value) ? value : null);
    new TreeMap<>(Map.of("icc_2_1", result.agreement(), "icc_3_1", result.consistency()))
        .forEach(
            (name, icc) -> {
              put.accept(name, icc.value());
              put.accept(name + "_low", icc.low());
              put.accept(name + "_high", icc.high());
            });
    put.accept("sem", result.sem());
    put.accept("mdc95", result.mdc95());
    tree.put("subjects", result.subjects());
    tree.put("occasions", result.occasions());
    tree.put("left_out", result.leftOut());
    return tree;
  }

  private void print(Reliability result) {
    Function<Reliability.Estimate, String> words =
        icc ->
            String.format(
                    Locale.ROOT,
                    "%.3f (95 %% interval %.3f to %.3f)",
                    icc.value(),
                    icc.low(),
                    icc.high())
                .replace(" (95 % interval NaN to NaN)", "")
                .replace("NaN", "undefined");
    myolake.tell(
        (result.series().isEmpty() ? "" : result.series() + ": ")
            + result.subjects()
            + " subjects on "
            + Found.list(result.occasions()));
    myolake.tell("  ICC(2,1), agreement         " + words.apply(result.agreement()));
    myolake.tell("  ICC(3,1), consistency       " + words.apply(result.consistency()));
    myolake.tell(String.format(Locale.ROOT, "  SEM                         %.4g", result.sem()));
    myolake.tell(String.format(Locale.ROOT, "  Smallest detectable change  %.4g", result.mdc95()));
    if (!result.leftOut().isEmpty()) {
      myolake.tell("  Left out, for lack of an occasion: " + Found.list(result.leftOut()));
    }
  }
}
