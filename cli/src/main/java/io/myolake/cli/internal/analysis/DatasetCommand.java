package io.myolake.cli.internal.analysis;

import io.myolake.cli.internal.ReportFormat;
import io.myolake.cli.internal.RootCommand;
import io.myolake.cli.internal.StudyFlag;
import io.myolake.cli.internal.TableFormat;
import io.myolake.cli.output.Json;
import io.myolake.cli.output.ResultFormat;
import io.myolake.lakehouse.dataset.DatasetExport;
import io.myolake.lakehouse.sql.Query;
import io.myolake.runtime.Datasets;
import io.myolake.runtime.QueryResult;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "dataset",
    description = "Make, show and export named selections of windows that never change.",
    subcommands = CreateDatasetCommand.class,
    footer = {
      "%nExamples:",
      "  myolake dataset create gestures --split session",
      "  myolake dataset export gestures --format npz --out gestures/"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DatasetCommand {
  @ParentCommand RootCommand myolake;

  @Command(
      name = "list",
      description = "List the datasets.",
      footer = "%nExample:%n  myolake dataset list --format csv")
  void list(@Mixin TableFormat format, @Mixin StudyFlag study) throws IOException, SQLException {
    study.query(
        myolake.home(),
        """
          select dataset, date_trunc('second', created_time) as created, d.study, recipe, stream, corrected, count(distinct subject) as subjects,
            any_value(d.subjects) - count(distinct subject) as withdrawn, count(*) filter (w.split = 'train') as train, count(*) filter (w.split = 'test') as test
          from datasets d left join dataset_windows w using (dataset) group by all order by created, dataset
          """,
        format.to(myolake.out()));
  }

  @Command(
      name = "show",
      description = "Say where a dataset came from, and what it holds.",
      footer = "%nExample:%n  myolake dataset show gestures")
  void show(
      @Parameters(paramLabel = "NAME", description = "The dataset.") String name,
      @Option(names = "--json", description = "Give its card, as an export has it.") boolean json,
      @Mixin ReportFormat format)
      throws IOException, SQLException {
    show(name, json || format.isJson());
  }

  void show(String name, boolean json) throws IOException, SQLException {
    Datasets.Description description = myolake.home().datasets().describe(name);
    Map<String, @Nullable Object> card = description.card();
    if (json) {
      myolake.out().write(Json.of(card) + "\n");
      return;
    }
    card.keySet()
        .removeAll(
            List.of(
                "card_version", "subjects", "classes", "channels", "recipe_settings", "snapshots"));
    Object ranges = card.remove("target_ranges");
    for (Map.Entry<String, @Nullable Object> fact : card.entrySet()) {
      Object value = fact.getValue();
      String text =
          value instanceof List || value instanceof Map
              ? value.toString().replaceAll("(?s)^.|.$", "")
              : Objects.toString(value, "");
      if (!text.isEmpty()) {
        myolake.print("%-19s %s".formatted(fact.getKey(), text));
      }
    }
    for (QueryResult counts : List.of(description.bySubject(), description.byLabel())) {
      myolake.print("");
      counts.writeTo(ResultFormat.TABLE.to(myolake.out()));
    }
    if (ranges instanceof Map<?, ?> bySubject) {
      myolake.print("");
      Query.Sink table = ResultFormat.TABLE.to(myolake.out());
      table.columns(List.of("subject", "target", "least", "greatest"));
      for (Map.Entry<?, ?> subject : bySubject.entrySet()) {
        for (Map.Entry<?, ?> target : ((Map<?, ?>) subject.getValue()).entrySet()) {
          List<?> range = (List<?>) target.getValue();
          table.row(Arrays.asList(subject.getKey(), target.getKey(), range.get(0), range.get(1)));
        }
      }
      table.end();
    }
  }

  @Command(
      name = "export",
      description = "Write a dataset into a new folder, with a card that says where it came from.",
      footer = "%nExample:%n  myolake dataset export gestures --format parquet --out gestures/")
  void export(
      @Parameters(paramLabel = "NAME", description = "The dataset.") String name,
      @Option(
              names = "--format",
              paramLabel = "FORMAT",
              defaultValue = "parquet",
              description =
                  "parquet (the default), npz, csv or libsvm; or bids for its raw recordings.")
          DatasetExport.Format format,
      @Option(
              names = "--out",
              paramLabel = "DIR",
              required = true,
              description = "A folder that is new or empty.")
          Path folder,
      @Option(
              names = "--deidentify",
              paramLabel = "KEYFILE",
              description =
                  "Give new names, move each subject's dates, and leave out paths, devices and free text. The same secret file gives the same names and dates; one that does not exist is made.")
          @Nullable Path keyFile,
      @Option(
              names = "--muscles",
              description =
                  "Name each value by its channel's side and muscle, such as mav_left_soleus.")
          boolean muscles)
      throws IOException, SQLException {
    myolake.home().datasets().get(name);
    byte[] key = keyFile == null ? null : myolake.home().datasets().secretKey(keyFile);
    myolake
        .home()
        .datasets()
        .export(
            name,
            format,
            folder,
            plain -> {
              DatasetExport named = muscles ? plain.namedByMuscle() : plain;
              return key == null ? named : named.deidentified(key);
            });
    myolake.print("Wrote " + folder);
  }

  @Command(
      name = "rows",
      description = "Write a dataset's windows and values to standard output, as an Arrow stream.",
      footer = "%nExample:%n  myolake dataset rows gestures")
  void rows(@Parameters(paramLabel = "NAME", description = "The dataset.") String name)
      throws IOException, SQLException {
    myolake.home().datasets().writeRows(name, Query.Binary.ARROW, myolake.bytes());
  }

  @Command(
      name = "delete",
      description = "Remove a dataset that no model rests on, so that maintain can free its files.",
      footer = "%nExample:%n  myolake dataset delete gestures")
  void delete(@Parameters(paramLabel = "NAME", description = "The dataset.") String name)
      throws IOException {
    myolake.home().datasets().delete(name);
    myolake.print("Deleted " + name);
  }
}
