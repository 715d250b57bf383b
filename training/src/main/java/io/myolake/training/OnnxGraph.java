package io.myolake.training;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Builds an ONNX model that computes in doubles, as the built-in models do. The numbers of the
 * fields are those of onnx.proto.
 */
final class OnnxGraph {
  private static final String INPUT = "X";
  private static final int IR_VERSION = 8;
  private static final int OPERATOR_SET = 13;
  private static final int FLOAT = 1;
  private static final int INT64 = 7;
  private static final int DOUBLE = 11;

  private final Message graph = new Message().with(2, "myolake");
  private int names;

  /** A protocol buffer. */
  private static final class Message {
    private final UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();

    Message with(int field, long number) {
      fields.mergeVarintField(field, Math.toIntExact(number));
      return this;
    }

    Message with(int field, ByteString bytes) {
      fields.mergeLengthDelimitedField(field, bytes);
      return this;
    }

    Message with(int field, String text) {
      return with(field, ByteString.copyFromUtf8(text));
    }

    Message with(int field, Message part) {
      return with(field, part.fields.build().toByteString());
    }
  }

  /** Declares the input of so many floats for each window, and gives it as doubles. */
  String input(int width) {
    graph.with(11, value(INPUT, FLOAT, width));
    return doubles(INPUT);
  }

  /** It has a row for each window, of this width or else a single value. */
  private static Message value(String name, int type, int... width) {
    Message shape = new Message().with(1, new Message().with(2, "windows"));
    Arrays.stream(width).forEach(size -> shape.with(1, new Message().with(1, size)));
    return new Message()
        .with(1, name)
        .with(2, new Message().with(1, new Message().with(1, type).with(2, shape)));
  }

  String constant(double... values) {
    return tensor(values, values.length);
  }

  String constant(DMatrixRMaj matrix) {
    return tensor(
        Arrays.copyOf(matrix.data, matrix.getNumElements()), matrix.numRows, matrix.numCols);
  }

  private String tensor(double[] values, int... shape) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    String name = "c" + names++;
    Message tensor =
        new Message().with(2, DOUBLE).with(8, name).with(9, ByteString.copyFrom(bytes));
    Arrays.stream(shape).forEach(size -> tensor.with(1, size));
    graph.with(5, tensor);
    return name;
  }

  /** Adds an operator, and gives the name of its result. */
  String step(String operator, String... inputs) {
    return node("v" + names++, operator, Map.of(), inputs);
  }

  String doubles(String value) {
    return node("v" + names++, "Cast", Map.of("to", DOUBLE), value);
  }

  private String node(
      String output, String operator, Map<String, Integer> attributes, String... inputs) {
    Message node = new Message().with(2, output).with(4, operator);
    Arrays.stream(inputs).forEach(input -> node.with(1, input));
    new TreeMap<>(attributes)
        .forEach(
            (name, number) ->
                node.with(5, new Message().with(1, name).with(3, number).with(20, 2)));
    graph.with(1, node);
    return output;
  }

  /** Makes a value the next output. */
  void floats(String name, String value, int width) {
    graph.with(12, value(node(name, "Cast", Map.of("to", FLOAT), value), FLOAT, width));
  }

  /**
   * Makes the outputs of a classifier whose scores and shares are in the order of its labels. Those
   * are among the classes.
   */
  void classes(String scores, String shares, List<String> labels, List<String> classes) {
    String best = node("v" + names++, "ArgMax", Map.of("axis", 1, "keepdims", 0), scores);
    String place =
        step("Gather", constant(labels.stream().mapToDouble(classes::indexOf).toArray()), best);
    graph.with(12, value(node("class", "Cast", Map.of("to", INT64), place), INT64));
    DMatrixRMaj spread = new DMatrixRMaj(labels.size(), classes.size());
    IntStream.range(0, labels.size())
        .forEach(k -> spread.set(k, classes.indexOf(labels.get(k)), 1));
    floats("scores", step("MatMul", shares, constant(spread)), classes.size());
  }

  byte[] toBytes() {
    return new Message()
        .with(1, IR_VERSION)
        .with(2, "Myolake")
        .with(7, graph)
        .with(8, new Message().with(1, "").with(2, OPERATOR_SET))
        .fields
        .build()
        .toByteArray();
  }
}
