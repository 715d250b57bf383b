package io.myolake.agent.binary;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The matrices of a MAT file of version 7.3, which is HDF5. */
final class Mat73 implements Closeable {
  private static final int DEEPEST = 4;
  private static final int MOST_NODES = 10_000;

  final List<MatVariable> matrices = new ArrayList<>();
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
    for (Node node : new TreeMap<>(group.getChildren()).values()) {
      if (node.isLink() || node.getName().startsWith("#") || ++nodes > MOST_NODES) {
        continue;
      }
      if (node instanceof Group inner && depth < DEEPEST) {
        scan(inner, prefix + node.getName() + ".", depth + 1);
      } else if (node instanceof Dataset data && isNumeric(data)) {
        // HDF5 lists the dimensions in the other order.
        int[] shape = data.getDimensions();
        matrices.add(
            new MatVariable(
                prefix + node.getName(),
                shape[1],
                shape[0],
                (row, rows, column, columns) ->
                    guarded(
                        () ->
                            doubles(
                                data.getData(
                                    new long[] {column, row}, new int[] {columns, rows})))));
      }
    }
    return group;
  }

  private static boolean isNumeric(Dataset data) {
    Attribute kind = data.getAttribute("MATLAB_class");
    return data.getDimensions().length == 2
        && data.getSize() > 0
        && !data.isEmpty()
        && data.getJavaType().isPrimitive()
        && (kind == null
            || String.valueOf(kind.getData()).matches("double|single|logical|u?int\\d+"));
  }

  private static double[][] doubles(Object arrays) {
    return Arrays.stream((Object[]) arrays)
        .map(
            array ->
                IntStream.range(0, Array.getLength(array))
                    .mapToDouble(i -> Array.getDouble(array, i))
                    .toArray())
        .toArray(double[][]::new);
  }

  @Override
  public void close() {
    file.close();
  }
}
