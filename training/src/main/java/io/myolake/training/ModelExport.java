package io.myolake.training;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.dataset.Dataset;
import io.myolake.lakehouse.dataset.Inputs;
import io.myolake.lakehouse.dataset.Windows;
import io.myolake.lakehouse.dataset.internal.ExportLog;
import io.myolake.lakehouse.dataset.internal.PartialOutput;
import io.myolake.lakehouse.sql.Query;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Writes a model for other programs. */
public final class ModelExport {
  private static final String FILE = "model.onnx";

  private ModelExport() {}

  /**
   * Writes a file whose name ends in .onnx. Any other path becomes a folder with model.onnx, the
   * names of its inputs and outputs in columns.csv, and for a support vector machine libsvm's
   * files. {@code csv} gives what writes rows as CSV.
   */
  public static void write(
      Lake lake, Version version, Model model, Path path, Function<Writer, Query.Sink> csv)
      throws IOException, SQLException {
    Dataset dataset =
        Dataset.named(lake, version.dataset()).reading(model.inputs, version.corrected());
    String subject = version.line().subject();
    List<String> subjects = subject == null ? dataset.presentSubjects(lake) : List.of(subject);
    try (Windows windows = Windows.open(lake, dataset)) {
      // A withdrawal may have taken a class from the dataset.
      List<String> classes =
          version.settings().kind().isImported()
              ? model.labels()
              : Stream.concat(windows.classes().stream(), model.labels().stream())
                  .distinct()
                  .toList();
      byte[] onnx = model.toOnnx(classes);
      if (path.toString().endsWith(".onnx") && !Files.isDirectory(path)) {
        ExportLog.add(lake, dataset, subjects, "onnx", path);
        PartialOutput.file(path, partial -> Files.write(partial, onnx));
        return;
      }
      PartialOutput.folder(
          path,
          FILE,
          partial -> {
            ExportLog.add(
                lake,
                dataset,
                subjects,
                model.learner instanceof SupportVectors ? "svm" : "onnx",
                path);
            if (model.learner instanceof SupportVectors machine) {
              LibsvmExport.fill(version, model, machine, windows, partial, csv);
            }
            try (Writer out = Files.newBufferedWriter(partial.resolve("columns.csv"))) {
              Query.Sink sink = csv.apply(out);
              sink.columns(List.of("kind", "index", "name"));
              list(
                  sink, "input", model.inputs.columns().stream().map(Inputs.Column::name).toList());
              list(
                  sink,
                  model.targets().isEmpty() ? "class" : "target",
                  model.targets().isEmpty() ? classes : model.targets());
              sink.end();
            }
            Files.write(partial.resolve(FILE), onnx);
          });
    }
  }

  private static void list(Query.Sink sink, String kind, List<String> names) throws IOException {
    for (int i = 0; i < names.size(); i++) {
      sink.row(Arrays.asList(kind, i, names.get(i)));
    }
  }
}
