package io.myolake.training;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The parts of a model's stored form. */
final class ModelBytes {
  private ModelBytes() {}

  static void write(DataOutput out, double[] values) throws IOException {
    out.writeInt(values.length);
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  static double[] doubles(DataInput in) throws IOException {
    double[] values = new double[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readDouble();
    }
    return values;
  }

  static void write(DataOutput out, int[] values) throws IOException {
    write(out, Arrays.stream(values).asDoubleStream().toArray());
  }

  static int[] integers(DataInput in) throws IOException {
    return Arrays.stream(doubles(in)).mapToInt(value -> (int) value).toArray();
  }

  static void write(DataOutput out, DMatrixRMaj matrix) throws IOException {
    out.writeInt(matrix.numRows);
    out.writeInt(matrix.numCols);
    write(out, Arrays.copyOf(matrix.data, matrix.getNumElements()));
  }

  static DMatrixRMaj matrix(DataInput in) throws IOException {
    return DMatrixRMaj.wrap(in.readInt(), in.readInt(), doubles(in));
  }

  static void write(DataOutput out, List<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      out.writeUTF(text);
    }
  }

  static List<String> texts(DataInput in) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      texts.add(in.readUTF());
    }
    return texts;
  }
}
