package io.myolake.training;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Inputs;
import io.myolake.lakehouse.dataset.internal.NpzFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A user's command that trains a model. It gets the training side alone, so that the test side can
 * judge what it makes.
 */
final class OutsideTrainer implements Trainer.Fitter {
  private static final int LAST_BYTES = 2000;

  private final String command;
  private final List<String> classes;

  OutsideTrainer(String command, List<String> classes) {
    this.command = command;
    this.classes = classes;
  }

  @Override
  public Model fit(LearningTask task, List<Example> examples) throws IOException {
    Path folder = Files.createTempDirectory("myolake-retrain");
    Path data = folder.resolve("train.npz");
    Path model = folder.resolve("model.onnx");
    Path said = folder.resolve("output.txt");
    try {
      write(task, Trainer.side(examples, false), data);
      // The paths are arguments of the shell, which so never reads them as code.
      Process process =
          new ProcessBuilder(
                  "sh", "-c", command + " \"$@\"", "sh", data.toString(), model.toString())
              .redirectErrorStream(true)
              .redirectOutput(said.toFile())
              .start();
      process.getOutputStream().close();
      int status = process.onExit().join().exitValue();
      if (status != 0 || !Files.exists(model)) {
        throw new IOException(
            "it has "
                + (status != 0
                    ? "exited with " + status
                    : "written no model to its second argument")
                + "\n"
                + end(said));
      }
      return Model.imported(task, model, classes, examples);
    } catch (IOException e) {
      throw new IOException(
          ("Cannot retrain with \"" + command + "\": " + e.getMessage()).strip(), e);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static String end(Path output) throws IOException {
    try (InputStream in = Files.newInputStream(output)) {
      in.skipNBytes(Math.max(0, Files.size(output) - LAST_BYTES));
      return new String(in.readNBytes(LAST_BYTES), UTF_8);
    }
  }

  private void write(LearningTask task, List<Example> examples, Path file) throws IOException {
    int rows = examples.size();
    int width = task.inputs().width();
    int targets = task.targets().size();
    try (NpzFile out = new NpzFile(file)) {
      out.array(
          "X",
          "<f4",
          rows + ", " + width,
          Float.BYTES * width,
          examples,
          (example, bytes) -> bytes.asFloatBuffer().put(task.values(example)));
      out.array(
          "y",
          "<i4",
          rows + ",",
          Integer.BYTES,
          examples,
          (example, bytes) -> bytes.putInt(classes.indexOf(example.label())));
      out.array(
          "targets",
          "<f8",
          rows + ", " + targets,
          Double.BYTES * targets,
          examples,
          (example, bytes) -> bytes.asDoubleBuffer().put(example.targets(), 0, targets));
      out.array("test", "|b1", rows + ",", 1, examples, (example, bytes) -> bytes.put((byte) 0));
      out.array(
          "repetition",
          "<i8",
          rows + ",",
          Long.BYTES,
          examples,
          (example, bytes) -> bytes.putLong(example.repetition()));
      out.texts("subject", examples.stream().map(Example::subject).toList());
      out.texts("session", examples.stream().map(Example::session).toList());
      out.texts("classes", classes);
      out.texts("columns", task.inputs().columns().stream().map(Inputs.Column::name).toList());
      out.texts("target_names", task.targets());
    }
  }
}
