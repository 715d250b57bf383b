package io.myolake.training;

import io.myolake.lakehouse.Found;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A model that another program has trained. One that fails on a window throws {@link
 * UncheckedIOException}.
 */
final class OnnxModel implements Learner {
  final byte[] file;
  final List<String> classes;
  private final int targets;
  private final OnnxSession session;

  /** It has either classes or targets. */
  OnnxModel(byte[] file, int width, List<String> classes, int targets) throws IOException {
    this.file = file;
    this.classes = classes;
    this.targets = targets;
    session = new OnnxSession(file, width);
  }

  @Override
  public Answer answer(double[] input) {
    float[] values = new float[input.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) input[i];
    }
    try {
      List<OnnxSession.Output> outputs = session.run(values);
      if (outputs.isEmpty()) {
        throw new IOException("it has no output");
      }
      return targets > 0
          ? new Answer(null, numbers(outputs.get(0), targets, "targets"), 1)
          : classify(outputs);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Answer classify(List<OnnxSession.Output> outputs) throws IOException {
    OnnxSession.Output first = outputs.get(0);
    String text = first.text();
    if (first.values().length != 1 || (text == null && !first.whole())) {
      double[] scores = numbers(first, classes.size(), "classes");
      int best =
          IntStream.range(0, scores.length)
              .reduce((a, b) -> scores[b] > scores[a] ? b : a)
              .orElseThrow();
      return new Answer(classes.get(best), confidence(scores, best));
    }
    double place = text != null ? classes.indexOf(text) : first.values()[0];
    if (place < 0 || place >= classes.size()) {
      throw new IOException(
          "it gives the class "
              + (text != null ? '"' + text + '"' : String.valueOf((long) place))
              + ", and the dataset has 0 to "
              + (classes.size() - 1)
              + " for "
              + Found.list(classes));
    }
    double[] scores = outputs.size() > 1 ? outputs.get(1).values() : new double[0];
    // A model that has met only some classes has fewer scores.
    return new Answer(
        classes.get((int) place),
        scores.length == classes.size()
            ? confidence(scores, (int) place)
            : areShares(scores) ? Arrays.stream(scores).max().orElseThrow() : 1);
  }

  private static double[] numbers(OnnxSession.Output output, int count, String of)
      throws IOException {
    if (output.values().length != count) {
      throw new IOException(
          "its first output has "
              + output.values().length
              + " values for a window, and the dataset has "
              + count
              + " "
              + of);
    }
    if (!Arrays.stream(output.values()).allMatch(value -> Float.isFinite((float) value))) {
      throw new IOException("its first output has a value that is no number");
    }
    return output.values();
  }

  private static boolean areShares(double[] scores) {
    return Arrays.stream(scores).allMatch(score -> score >= -1e-6)
        && Math.abs(Arrays.stream(scores).sum() - 1) < 1e-3;
  }

  /** Scores that are no probabilities are taken as their logarithms. */
  private static double confidence(double[] scores, int place) {
    double share =
        areShares(scores)
            ? scores[place]
            : 1 / Arrays.stream(scores).map(score -> Math.exp(score - scores[place])).sum();
    return share > 0 ? Math.min(1, share) : 0;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ModelBytes.write(out, classes);
    out.writeInt(file.length);
    out.write(file);
  }

  static OnnxModel read(DataInput in, int width, int targets) throws IOException {
    List<String> classes = ModelBytes.texts(in);
    byte[] file = new byte[in.readInt()];
    in.readFully(file);
    return new OnnxModel(file, width, classes, targets);
  }
}
