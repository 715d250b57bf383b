package io.myolake.agent.binary;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The variables of a MAT or HDF5 file, by their names with those of the structures round them. */
final class MatContent {
  static final int MOST_VARIABLES = 10_000;

  /** Of a variable that is read whole. */
  static final int MOST_HELD = 1 << 20;

  final List<MatVariable> matrices = new ArrayList<>();

  /** The rows of a matrix of characters, or the texts of a cell array. */
  final Map<String, List<String>> texts = new HashMap<>();

  /** The sizes of the arrays that have three or more above 1. */
  final Map<String, String> cubes = new TreeMap<>();

  /** The matrices whose class is one of integers. */
  final Set<String> counts = new HashSet<>();

  @Nullable MatVariable matrix(String name) {
    return matrices.stream().filter(matrix -> matrix.name().equals(name)).findFirst().orElse(null);
  }

  boolean has(String... names) {
    return Arrays.stream(names).allMatch(name -> matrix(name) != null || texts.containsKey(name));
  }

  /** Empty where there is none. */
  String text(String name, int row) {
    List<String> rows = texts.getOrDefault(name, List.of());
    return row >= 0 && row < rows.size() ? rows.get(row).strip() : "";
  }

  /** A small matrix's values, column after column; none if it is absent. */
  double[] numbers(String name) throws IOException {
    MatVariable matrix = matrix(name);
    if (matrix == null) {
      return new double[0];
    }
    if (matrix.rows() * matrix.columns() > MOST_HELD) {
      throw new IOException(
          "its variable " + name + " has more values than the limit of " + MOST_HELD);
    }
    return Arrays.stream(matrix.values().read(0, (int) matrix.rows(), 0, (int) matrix.columns()))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** One of those; NaN where there is none. */
  double number(String name, int index) throws IOException {
    return at(numbers(name), index);
  }

  static double at(double[] values, int index) {
    return index >= 0 && index < values.length ? values[index] : Double.NaN;
  }

  /** The rows of a matrix of characters, which stand column after column. */
  static List<String> rows(String characters, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            row ->
                IntStream.iterate(row, i -> i < characters.length(), i -> i + count)
                    .mapToObj(i -> String.valueOf(characters.charAt(i)))
                    .collect(Collectors.joining())
                    .replace("\0", ""))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /**
   * The two sizes of an array that are left without those of 1, or null if there are more, which it
   * then notes.
   */
  long @Nullable [] flat(String name, long... sizes) {
    long[] larger = Arrays.stream(sizes).filter(size -> size != 1).toArray();
    if (larger.length > 2) {
      cubes.put(
          name, Arrays.stream(sizes).mapToObj(String::valueOf).collect(Collectors.joining(" by ")));
    }
    return sizes.length == 2
        ? sizes
        : larger.length > 2
            ? null
            : new long[] {larger.length > 0 ? larger[0] : 1, larger.length > 1 ? larger[1] : 1};
  }
}
