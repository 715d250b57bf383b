package io.myolake.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myolake.lakehouse.Lake;
import io.myolake.lakehouse.sql.Query;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a case works with: a folder of its own, the options, and the report. */
final class BenchmarkContext {
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

  /** The samples a second of NumPy on the machine for which the loads are stated. */
  private static final double REFERENCE_NUMPY = 17.5e6;

  private final Map<String, String> options;
  private final Consumer<Figure> figures;
  private Path folder;
  private @Nullable Double numpy;

  BenchmarkContext(Path folder, Map<String, String> options, Consumer<Figure> figures) {
    this.folder = folder;
    this.options = options;
    this.figures = figures;
  }

  void moveTo(Path next) throws IOException {
    folder = Files.createDirectories(next);
  }

  Path folder() {
    return folder;
  }

  Optional<String> option(String name) {
    return Optional.ofNullable(options.get(name));
  }

  int number(String name, int usual) throws IOException {
    String text = option(name).orElse(String.valueOf(usual));
    if (!NUMBER.matcher(text).matches() || Integer.parseInt(text) == 0) {
      throw new IOException(
          "Invalid --" + name + " \"" + text + "\": must be a whole number from 1");
    }
    return Integer.parseInt(text);
  }

  void report(Figure figure) {
    figures.accept(figure);
  }

  /**
   * Reports millions of samples a second beside the NumPy baseline, or alone where Python lacks
   * NumPy.
   */
  void reportAgainstNumpy(String name, double samplesPerSecond, double leastRatio)
      throws IOException, InterruptedException {
    Figure figure = Figure.of(name, samplesPerSecond / 1e6, "M samples/s");
    report(
        Double.isNaN(numpy())
            ? figure
            : figure.against("NumPy", numpy() / 1e6).atLeast(leastRatio));
  }

  /** An option whose default is a load for the reference machine, scaled to this one. */
  int scaled(String name, int load) throws IOException, InterruptedException {
    if (option(name).isEmpty()) {
      report(
          Figure.of(
              "NumPy, by which %,d %s are scaled".formatted(load, name),
              numpy() / 1e6,
              "M samples/s"));
    }
    return number(name, option(name).isEmpty() ? scale(load) : load);
  }

  /** Without NumPy, this machine is taken for the reference. */
  int scale(int load) throws IOException, InterruptedException {
    return Double.isNaN(numpy()) ? load : (int) Math.ceil(load * numpy() / REFERENCE_NUMPY);
  }

  private double numpy() throws IOException, InterruptedException {
    numpy = numpy == null ? measureNumpy() : numpy;
    return numpy;
  }

  private static double measureNumpy() throws IOException, InterruptedException {
    ProcessBuilder python = new ProcessBuilder("python3", "-").redirectErrorStream(true);
    python.environment().put("OPENBLAS_NUM_THREADS", "1");
    try (InputStream script =
        requireNonNull(BenchmarkContext.class.getResourceAsStream("baseline.py"))) {
      Process process = python.start();
      try (OutputStream in = process.getOutputStream()) {
        script.transferTo(in);
      }
      String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      if (process.waitFor() != 0) {
        throw new IOException(said.substring(said.lastIndexOf('\n') + 1));
      }
      return Double.parseDouble(said);
    } catch (IOException e) {
      System.err.println(
          "There is no baseline without python3, NumPy and SciPy: " + e.getMessage());
      return Double.NaN;
    }
  }

  /** The bytes of all files in a folder. */
  static double size(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(Files::isRegularFile)
          .mapToDouble(file -> (double) file.toFile().length())
          .sum();
    }
  }

  static double secondsSince(long nanoTime) {
    return (double) (System.nanoTime() - nanoTime) / 1e9;
  }

  /** The first value of a query's result. */
  static double ask(Path home, String sql) throws IOException {
    List<Double> first = new ArrayList<>();
    try (Lake lake = Lake.open(home.resolve("lake"))) {
      Query.run(
          lake,
          sql,
          row ->
              first.add(row.get(0) instanceof Number number ? number.doubleValue() : Double.NaN));
    } catch (SQLException e) {
      throw new IOException("Cannot run the benchmark: " + e.getMessage(), e);
    }
    return first.get(0);
  }

  /** A speed counts only if the work was done. */
  static void expect(Path home, String count, double rows) throws IOException {
    double found = ask(home, count);
    if (found != rows) {
      throw new IOException(
          "Cannot trust the benchmark: \"%s\" gives %.0f, not %.0f".formatted(count, found, rows));
    }
  }

  /** Shows that correction has been at work in the sessions after the first. */
  void reportCorrected(Path home) throws IOException {
    report(
        Figure.of(
            "Of those windows, changed by correction",
            100
                * ask(
                    home,
                    "select avg((mav <> mav_corrected)::int) from features where subject in ('p0', 'p1') and session <> '1'"),
            "%"));
  }
}
