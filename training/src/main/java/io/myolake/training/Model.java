package io.myolake.training;

import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.dataset.Example;
import io.myolake.lakehouse.dataset.Inputs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** All that turns a window's features into an answer. */
public final class Model {
  static final int MOST_CLASSES = 256;

  /**
   * Version 2 has imported models, inputs from other windows, and the linear part and bounds of a
   * regression.
   */
  private static final int VERSION = 2;

  final Inputs inputs;
  final Scaler scaler;
  final Learner learner;
  private final Settings.Kind kind;
  private final List<String> targets;
  private final AtomicBoolean failed = new AtomicBoolean();

  private Model(
      Settings.Kind kind, Inputs inputs, List<String> targets, Scaler scaler, Learner learner) {
    this.kind = kind;
    this.inputs = inputs;
    this.targets = targets;
    this.scaler = scaler;
    this.learner = learner;
  }

  /** Fits one to usable examples that have no obstacle. */
  static Model fit(LearningTask task, List<Example> examples) throws IOException {
    return fit(task, examples, IntStream.range(0, task.inputs().columns().size()).toArray());
  }

  /** The same with some of a window's values. */
  static Model fit(LearningTask task, List<Example> examples, int[] used) throws IOException {
    Settings settings = task.settings();
    Scaler scaler =
        Scaler.fit(examples.stream().map(task::values).toList(), task.inputs(), used, settings);
    Function<Example, double[]> input = example -> scaler.apply(task.values(example));
    Supplier<Map<String, List<double[]>>> byLabel =
        () ->
            examples.stream()
                .collect(
                    Collectors.groupingBy(
                        example -> requireNonNull(example.label()),
                        Collectors.mapping(input, Collectors.toList())));
    Learner learner =
        switch (settings.kind()) {
          case LDA -> LinearDiscriminant.fit(byLabel.get());
          case SVM -> SupportVectors.fit(byLabel.get(), settings);
          case RIDGE ->
              RandomRidge.fit(
                  examples.stream().map(input).toList(),
                  examples.stream().map(Example::targets).toList(),
                  settings);
          case ONNX, ONNX_REGRESSION ->
              throw new IOException(
                  "Cannot train a model of the kind "
                      + settings.kind()
                      + ": another program does that. See model import, and retrain --with");
        };
    return new Model(settings.kind(), task.inputs(), task.targets(), scaler, learner);
  }

  /**
   * One from an ONNX file, which it tries on some examples. A failure's message is the cause alone.
   */
  static Model imported(LearningTask task, Path file, List<String> classes, List<Example> examples)
      throws IOException {
    if (task.targets().isEmpty() && classes.size() < 2) {
      throw new IOException("the dataset has neither targets nor two classes");
    }
    int width = task.inputs().width();
    Model model =
        new Model(
            task.settings().kind(),
            task.inputs(),
            task.targets(),
            Scaler.none(width),
            new OnnxModel(OnnxFile.read(file), width, classes, task.targets().size()));
    try {
      examples.forEach(example -> model.answer(task.values(example)));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    return model;
  }

  /** As an ONNX file with its scaling inside, whose classes are places in this list. */
  byte[] toOnnx(List<String> classes) throws IOException {
    if (learner instanceof OnnxModel imported) {
      return imported.file;
    }
    OnnxGraph graph = new OnnxGraph();
    String scaled = scaler.export(graph, graph.input(inputs.width()));
    if (learner instanceof LinearDiscriminant linear) {
      linear.export(graph, scaled, classes);
    } else if (learner instanceof SupportVectors machine) {
      machine.export(graph, scaled, classes);
    } else {
      ((RandomRidge) learner).export(graph, scaled);
    }
    return graph.toBytes();
  }

  /** The labels that it may give; none for a regression. */
  List<String> labels() {
    return learner instanceof LinearDiscriminant linear
        ? linear.labels
        : learner instanceof SupportVectors machine
            ? machine.labels
            : learner instanceof OnnxModel imported ? imported.classes : List.of();
  }

  /** What it reads of a window. */
  public Inputs inputs() {
    return inputs;
  }

  Answer answer(float[] values) {
    return learner.answer(scaler.apply(values));
  }

  /** Whether a window with these features, by name, has the ones that it was trained on. */
  public boolean fits(Map<String, float[]> features) {
    return IntStream.range(0, inputs.features().size())
        .allMatch(
            i ->
                features.getOrDefault(inputs.features().get(i), new float[0]).length
                    == inputs.widths().get(i));
  }

  /**
   * The answer for a window that fits; empty if one of its values is NaN, or if an imported model
   * fails on it.
   */
  public Optional<Answer> answer(Map<String, float[]> features) {
    float[] values = new float[scaler.used().length];
    int count = 0;
    for (String feature : inputs.features()) {
      for (float value : requireNonNull(features.get(feature))) {
        if (!Float.isFinite(value)) {
          return Optional.empty();
        }
        values[count++] = value;
      }
    }
    try {
      return Optional.of(answer(values));
    } catch (UncheckedIOException e) {
      if (!failed.getAndSet(true)) {
        System.getLogger(Model.class.getName())
            .log(
                System.Logger.Level.WARNING,
                "A model has failed on a window, which is rejected: "
                    + Objects.requireNonNullElse(e.getCause(), e).getMessage());
      }
      return Optional.empty();
    }
  }

  /** The names of an answer's values. */
  public List<String> targets() {
    return targets;
  }

  @Nullable Integer supportVectors() {
    return learner instanceof SupportVectors machine ? machine.count() : null;
  }

  byte[] toBytes() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutput out = new DataOutputStream(bytes);
    out.writeByte(VERSION);
    out.writeUTF(kind.name());
    ModelBytes.write(out, inputs.features());
    ModelBytes.write(out, inputs.widths().stream().mapToInt(Integer::intValue).toArray());
    ModelBytes.write(out, inputs.paired());
    out.writeInt(inputs.channels());
    ModelBytes.write(out, targets);
    scaler.write(out);
    learner.write(out);
    return bytes.toByteArray();
  }

  static Model of(byte[] bytes) throws IOException {
    DataInput in = new DataInputStream(new ByteArrayInputStream(bytes));
    int version = in.readUnsignedByte();
    if (version > VERSION) {
      throw new IOException(
          "Cannot read a model of version "
              + version
              + ": this Myolake reads up to version "
              + VERSION
              + ". Upgrade it");
    }
    Settings.Kind kind = Settings.Kind.valueOf(in.readUTF());
    Inputs inputs =
        new Inputs(
            ModelBytes.texts(in),
            Arrays.stream(ModelBytes.integers(in)).boxed().toList(),
            ModelBytes.texts(in),
            in.readInt());
    List<String> targets = ModelBytes.texts(in);
    return new Model(
        kind,
        inputs,
        targets,
        Scaler.read(in),
        switch (kind) {
          case LDA -> LinearDiscriminant.read(in);
          case SVM -> SupportVectors.read(in);
          case RIDGE -> RandomRidge.read(version, in);
          case ONNX, ONNX_REGRESSION -> OnnxModel.read(in, inputs.width(), targets.size());
        });
  }
}
