package io.myolake.training;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Inputs;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.lakehouse.sql.Query;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes a support vector machine so that libsvm's own programs, or a microcontroller, can use it.
 */
public final class LibsvmExport {
  private static final String MODEL = "svm.model";

  private LibsvmExport() {}

  /**
   * Writes svm.model, with inputs.csv, metric.csv and classes.csv, and its test windows as its
   * inputs in test.libsvm. {@code csv} gives what writes rows as CSV.
   */
  public static void write(
      Lake lake, Version version, Model model, Path folder, Function<Writer, Query.Sink> csv)
      throws IOException, SQLException {
    if (!(model.learner instanceof SupportVectors)) {
      throw new IOException(
          "Cannot export "
              + version.line()
              + ": only an svm has a format of its own, and this is "
              + version.settings().kind());
    }
    ModelExport.write(lake, version, model, folder, csv);
  }

  static void fill(
      Version version,
      Model model,
      SupportVectors machine,
      Windows windows,
      Path folder,
      Function<Writer, Query.Sink> csv)
      throws IOException, SQLException {
    writeTables(model, machine, folder, csv);
    writeTests(
        LearningTask.of(windows.dataset(), version.settings()),
        model.scaler,
        machine,
        windows.examples(version.line().subject()).examples(),
        folder);
    Files.writeString(folder.resolve(MODEL), machine.text);
  }

  private static void writeTables(
      Model model, SupportVectors machine, Path folder, Function<Writer, Query.Sink> csv)
      throws IOException {
    List<Inputs.Column> columns = model.inputs.columns();
    Scaler scaler = model.scaler;
    table(
        folder.resolve("inputs.csv"),
        csv,
        List.of("input", "column", "log_floor", "mean", "deviation"),
        columns.size(),
        i ->
            List.of(
                i + 1,
                columns.get(i).name(),
                scaler.floors()[i],
                scaler.means()[i],
                scaler.deviations()[i]));
    int size = columns.size();
    table(
        folder.resolve("metric.csv"),
        csv,
        columns.stream().map(Inputs.Column::name).toList(),
        size,
        i -> IntStream.range(0, size).<Object>mapToObj(j -> machine.metric.weight(i, j)).toList());
    table(
        folder.resolve("classes.csv"),
        csv,
        List.of("class", "label"),
        machine.labels.size(),
        i -> List.of(i + 1, machine.labels.get(i)));
  }

  private static void writeTests(
      LearningTask task, Scaler scaler, SupportVectors machine, List<Example> examples, Path folder)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(folder.resolve("test.libsvm"))) {
      for (Example example : task.usable(examples).stream().filter(Example::test).toList()) {
        double[] input = machine.metric.apply(scaler.apply(task.values(example)));
        out.write(
            IntStream.range(0, input.length)
                .mapToObj(i -> " " + (i + 1) + ":" + input[i])
                .collect(
                    Collectors.joining(
                        "", String.valueOf(machine.labels.indexOf(example.label()) + 1), "\n")));
      }
    }
  }

  private static void table(
      Path file,
      Function<Writer, Query.Sink> csv,
      List<String> header,
      int rows,
      IntFunction<List<Object>> row)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      Query.Sink sink = csv.apply(out);
      sink.columns(header);
      for (int i = 0; i < rows; i++) {
        sink.row(new ArrayList<>(row.apply(i)));
      }
      sink.end();
    }
  }
}
