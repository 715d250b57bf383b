package io.myolake.agent.binary;

import static java.util.Objects.requireNonNull;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Contents;
import io.myolake.agent.format.Format;
import io.myolake.agent.format.Modalities;
import io.myolake.agent.format.Opening;
import io.myolake.agent.source.InputException;
import io.myolake.schemas.Limits;
import io.myolake.schemas.Mark;
import io.myolake.schemas.Modality;
import io.myolake.settings.Numbers;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * MATLAB's files, and others of HDF5. Unless it is a maker's export, the signal is one matrix, and
 * others of its length are further streams or labels.
 */
public final class Mat implements Format {
  /** Ninapro's and UniBo's corrected labels come before the cued ones. */
  private static final Map<String, List<String>> MARKS =
      new TreeMap<>(
          Map.of(
              Mark.LABEL,
              List.of("restimulus", "relabel", "stimulus", "label", "labels", "class", "gesture"),
              "repetition",
              List.of("rerepetition", "repetition")));

  private static final Pattern RATE =
      Pattern.compile("fs(amp)?|sfreq|s?rate|freq(uency)?|sampl(e|ing)(rate|freq(uency)?)");
  private static final Pattern TIME = Pattern.compile("t|times?|timestamps?");
  private static final int SHORTEST = 2;

  @Override
  public List<String> endings() {
    return List.of(".mat", ".h5", ".hdf5");
  }

  @Override
  public @Nullable Contents read(Opening file) throws IOException {
    String head = file.start(128);
    String version = head.length() == 128 ? head.substring(124) : "";
    if (version.equals("\0\2IM") || head.startsWith("\u0089HDF\r\n")) {
      Mat73 hdf = new Mat73(file.path());
      return describe(file, hdf, hdf::scan, hdf.content);
    }
    if (version.equals("\0\1IM") || version.equals("\1\0MI")) {
      Mat5 plain =
          new Mat5(
              file.path(), version.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      return describe(file, plain, plain::scan, plain.content);
    }
    ByteOrder order = Mat4.orderOf(head);
    if (order != null) {
      Mat4 old = new Mat4(file.path(), order);
      return describe(file, old, old::scan, old.content);
    }
    return null;
  }

  private interface Scan {
    void run() throws IOException;
  }

  private static Contents describe(Opening file, Closeable resource, Scan scan, MatContent content)
      throws IOException {
    try {
      scan.run();
      Contents export = file.variable() == null ? MatExports.read(file, content, resource) : null;
      if (export != null) {
        return export;
      }
      List<MatVariable> matrices = content.matrices;
      checkCubes(file, content);
      Map<String, MatVariable> named = new HashMap<>();
      matrices.forEach(matrix -> named.put(matrix.name(), matrix));
      Contents contents =
          new Contents(
              channels ->
                  requireNonNull(named.get(channels.get(0).group()))
                      .open(channels.stream().mapToInt(Channel::index).toArray()),
              resource);
      fill(contents, file, matrices);
      return contents;
    } catch (IOException | RuntimeException e) {
      resource.close();
      throw e;
    }
  }

  /** No array is flattened, since nothing says which of its dimensions is time. */
  private static void checkCubes(Opening file, MatContent content) throws InputException {
    String wanted = file.variable();
    for (Map.Entry<String, String> cube : content.cubes.entrySet()) {
      String words = cube.getKey() + " has the dimensions " + cube.getValue();
      if (wanted != null
          ? cube.getKey().equals(wanted)
          : content.matrices.stream().noneMatch(matrix -> matrix.word().equals("emg"))) {
        throw file.invalid(
            "its variable "
                + words
                + ". Save each trial by itself, as samples by channels, or name another variable with --variable");
      }
      file.warn("left out " + words);
    }
  }

  private static void fill(Contents contents, Opening file, List<MatVariable> matrices)
      throws IOException {
    MatVariable signal = signal(file, matrices);
    double rate = rate(file, matrices, signal);
    List<MatVariable> beside = new ArrayList<>(List.of(signal));
    List<String> others = new ArrayList<>();
    for (MatVariable matrix : matrices) {
      if (!matrix.equals(signal)
          && matrix.samples() >= SHORTEST
          && !TIME.matcher(matrix.word()).matches()) {
        // In some of Ninapro's files the labels are a sample shorter.
        if (Math.abs(matrix.samples() - signal.samples()) <= 1
            && matrix.channels() <= Limits.CHANNELS) {
          beside.add(matrix);
        } else {
          others.add(matrix.name());
        }
      }
    }
    if (!others.isEmpty()) {
      file.warn("left out " + some(others) + ", which is not as long as " + signal.name());
    }
    for (MatVariable matrix : beside) {
      Modality modality =
          matrix.equals(signal)
              ? Modality.EMG
              : Objects.requireNonNullElse(Modalities.of(matrix.word(), ""), Modality.OTHER);
      for (int i = 0; i < matrix.channels(); i++) {
        contents.add(
            Channel.of(i, matrix.channels() == 1 ? matrix.name() : "", rate, "")
                .in(matrix.name())
                .measuring(modality));
      }
    }
    List<String> labels = requireNonNull(MARKS.get(Mark.LABEL));
    // One number may be the label of all, as in CapgMyo.
    for (MatVariable matrix :
        beside.stream().anyMatch(each -> labels.contains(each.word()))
            ? List.<MatVariable>of()
            : matrices) {
      if (matrix.samples() == 1 && labels.contains(matrix.word())) {
        double label = matrix.values().read(0, 1, 0, 1)[0][0];
        if (Double.isFinite(label)) {
          contents.state(Mark.LABEL, 0, (double) signal.samples() / rate, Numbers.plain(label));
        }
        break;
      }
    }
    MARKS.forEach(
        (kind, words) ->
            words.stream()
                .flatMap(
                    word ->
                        beside.stream()
                            .skip(1)
                            .filter(matrix -> matrix.channels() == 1 && matrix.word().equals(word)))
                .findFirst()
                .ifPresent(
                    matrix ->
                        contents.marks(
                            kind,
                            Channel.of(0, matrix.name(), rate, "")
                                .in(matrix.name())
                                .measuring(Modality.OTHER))));
  }

  private static MatVariable signal(Opening file, List<MatVariable> matrices)
      throws InputException {
    List<MatVariable> series =
        matrices.stream()
            .filter(
                matrix ->
                    matrix.samples() >= SHORTEST
                        && !TIME.matcher(matrix.word()).matches()
                        && MARKS.values().stream()
                            .noneMatch(words -> words.contains(matrix.word())))
            .toList();
    if (series.isEmpty()) {
      throw file.invalid(
          "it has no matrix of real numbers. Tables and other objects are not read, nor cell arrays in version 7.3");
    }
    String wanted = file.variable();
    List<MatVariable> found =
        series.stream()
            .filter(
                matrix ->
                    wanted == null
                        ? matrix.word().equals("emg") || series.size() == 1
                        : matrix.name().equals(wanted))
            .toList();
    if (found.size() != 1) {
      throw InputException.wrongCall(
          file.place(),
          (wanted == null
                  ? "Cannot tell which variable is the signal"
                  : "Unknown variable \"" + wanted + "\"")
              + ": give --variable with one of "
              + some(series.stream().map(MatVariable::name).toList()));
    }
    if (found.get(0).channels() > Limits.CHANNELS) {
      throw file.invalid(
          found.get(0).name()
              + " has "
              + found.get(0).channels()
              + " channels, and the limit is "
              + Limits.CHANNELS);
    }
    return found.get(0);
  }

  private static String some(List<String> names) {
    return names.stream()
        .limit(20)
        .collect(Collectors.joining(", ", "", names.size() > 20 ? " and more" : ""));
  }

  /**
   * The given rate; else a variable's that is named so, in the signal's own structure if possible.
   */
  private static double rate(Opening file, List<MatVariable> matrices, MatVariable signal)
      throws IOException {
    String structure = signal.name().replaceFirst("[^.]*$", "");
    List<MatVariable> stated =
        matrices.stream()
            .filter(matrix -> matrix.samples() == 1 && RATE.matcher(matrix.word()).matches())
            .toList();
    List<MatVariable> near =
        stated.stream()
            .filter(matrix -> matrix.name().replaceFirst("[^.]*$", "").equals(structure))
            .toList();
    stated = near.isEmpty() ? stated : near;
    if (stated.size() == 1) {
      return stated.get(0).values().read(0, 1, 0, 1)[0][0];
    }
    for (MatVariable times : file.options().rate() == null ? matrices : List.<MatVariable>of()) {
      if (TIME.matcher(times.word()).matches()
          && times.channels() == 1
          && times.samples() == signal.samples()) {
        double rate = evenRate(times);
        return Double.isNaN(rate) ? file.givenRate() : rate;
      }
    }
    return file.givenRate();
  }

  /** That of the first times, if they are even and can only be seconds; else NaN. */
  private static double evenRate(MatVariable times) throws IOException {
    int count = (int) Math.min(4096, times.samples());
    double[] first =
        Arrays.stream(
                times.rows() > 1
                    ? times.values().read(0, count, 0, 1)
                    : times.values().read(0, 1, 0, count))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    double step = (first[count - 1] - first[0]) / (count - 1);
    boolean even =
        step > 1e-7
            && step < 0.1
            && IntStream.range(1, count)
                .allMatch(i -> Math.abs((first[i] - first[i - 1]) / step - 1) < 0.5);
    return even ? BigDecimal.valueOf(1 / step).round(new MathContext(5)).doubleValue() : Double.NaN;
  }
}
