package io.myolake.agent.binary;

import static java.util.Objects.requireNonNull;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The arrays of an HDF5 file, which a MAT file of version 7.3 is too. A field of a compound and a
 * number among the attributes each count as one.
 */
final class Mat73 implements Closeable {
  private static final int DEEPEST = 4;
  private static final int MOST_NODES = 10_000;

  final MatContent content = new MatContent();
  private final HdfFile file;
  private int nodes;

  Mat73(Path path) throws IOException {
    file = guarded(() -> new HdfFile(path));
  }

  void scan() throws IOException {
    guarded(() -> scan(file, "", 0));
  }

  /** The library believes what a damaged file claims, and so fails in many ways. */
  private static <T> T guarded(Supplier<T> step) throws IOException {
    try {
      return step.get();
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      throw new IOException(
          "its HDF5 content is damaged, or too large for the memory (" + e.getMessage() + ")", e);
    }
  }

  /** Links are not followed, since they can lead to other files. */
  private Group scan(Group group, String prefix, int depth) {
    attributes(group, prefix);
    for (Node node : new TreeMap<>(group.getChildren()).values()) {
      if (node.isLink() || node.getName().startsWith("#") || ++nodes > MOST_NODES) {
        continue;
      }
      if (node instanceof Group inner && depth < DEEPEST) {
        scan(inner, prefix + node.getName() + ".", depth + 1);
      } else if (node instanceof Dataset data && data.getSize() > 0 && !data.isEmpty()) {
        attributes(data, prefix);
        dataset(data, prefix + node.getName());
      }
    }
    return group;
  }

  private void attributes(Node node, String prefix) {
    new TreeMap<>(node.getAttributes())
        .forEach(
            (name, attribute) -> {
              if (!name.startsWith("MATLAB_")
                  && attribute.getSize() == 1
                  && content.matrix(prefix + name) == null) {
                Object value = attribute.getData();
                scalar(
                    prefix + name,
                    value != null && value.getClass().isArray() ? Array.get(value, 0) : value);
              }
            });
  }

  private void scalar(String name, @Nullable Object value) {
    if (value instanceof Number number) {
      content.matrices.add(
          new MatVariable(
              name, 1, 1, (row, rows, column, columns) -> new double[][] {{number.doubleValue()}}));
    }
  }

  private void dataset(Dataset data, String name) {
    int[] shape = data.getDimensions();
    Attribute attribute = data.getAttribute("MATLAB_class");
    String kind = attribute == null ? "double" : String.valueOf(attribute.getData());
    if (shape.length == 0) {
      scalar(name, data.getData());
    } else if (data.isCompound() && shape.length == 1) {
      compound(data, name);
    } else if (kind.equals("char") && shape.length == 2 && data.getSize() <= 1 << 16) {
      content.texts.put(
          name,
          MatContent.rows(
              flat(data.getData())
                  .mapToObj(code -> String.valueOf((char) code))
                  .collect(Collectors.joining()),
              shape[1]));
    } else if (data.getJavaType().isPrimitive()
        && kind.matches("double|single|logical|u?int\\d+")) {
      numbers(data, name);
      if (kind.contains("int")) {
        content.counts.add(name);
      }
    }
  }

  /**
   * HDF5 lists the dimensions in the other order than MATLAB, so its first is a matrix's columns.
   */
  private void numbers(Dataset data, String name) {
    int[] shape = data.getDimensions();
    int[] kept =
        IntStream.range(0, shape.length).filter(i -> shape.length <= 2 || shape[i] > 1).toArray();
    if (content.flat(name, Arrays.stream(shape).asLongStream().toArray()) == null
        || kept.length == 0) {
      return;
    }
    content.matrices.add(
        new MatVariable(
            name,
            kept.length > 1 ? shape[kept[1]] : 1,
            shape[kept[0]],
            (row, rows, column, columns) -> {
              long[] from = new long[shape.length];
              int[] counts = new int[shape.length];
              Arrays.fill(counts, 1);
              from[kept[0]] = column;
              counts[kept[0]] = columns;
              if (kept.length > 1) {
                from[kept[1]] = row;
                counts[kept[1]] = rows;
              }
              return guarded(() -> cut(data.getData(from, counts), columns, rows, 0, rows));
            }));
  }

  private void compound(Dataset data, String name) {
    ((Map<?, ?>) data.getData(new long[] {0}, new int[] {1}))
        .forEach(
            (field, sample) -> {
              Object first = sample.getClass().isArray() ? Array.get(sample, 0) : sample;
              Class<?> element = first.getClass().getComponentType();
              if (first instanceof Number || (element != null && element.isPrimitive())) {
                int width = element == null ? 1 : Array.getLength(first);
                content.matrices.add(
                    new MatVariable(
                        name + "." + field,
                        width,
                        data.getDimensions()[0],
                        (row, rows, column, columns) ->
                            guarded(
                                () ->
                                    cut(
                                        requireNonNull(
                                            ((Map<?, ?>)
                                                    data.getData(
                                                        new long[] {column}, new int[] {columns}))
                                                .get(field)),
                                        columns,
                                        width,
                                        (int) row,
                                        rows))));
              }
            });
  }

  /** Nested arrays as so many columns of a height, of each of which some rows are taken. */
  private static double[][] cut(Object arrays, int columns, int height, int row, int rows) {
    double[] flat = flat(arrays).toArray();
    return IntStream.range(0, columns)
        .mapToObj(i -> Arrays.copyOfRange(flat, i * height + row, i * height + row + rows))
        .toArray(double[][]::new);
  }

  private static DoubleStream flat(Object array) {
    return array instanceof Object[] parts
        ? Arrays.stream(parts).flatMapToDouble(Mat73::flat)
        : IntStream.range(0, Array.getLength(array)).mapToDouble(i -> Array.getDouble(array, i));
  }

  @Override
  public void close() {
    file.close();
  }
}
