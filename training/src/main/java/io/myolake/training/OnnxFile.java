package io.myolake.training;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Makes sure that a model file is only data, before ONNX Runtime sees it. The numbers of the fields
 * are those of onnx.proto.
 */
final class OnnxFile {
  static final int MOST_BYTES = 32 << 20;
  private static final int DEEPEST = 32;

  /** The runtime's own sets have operators that open files and libraries. */
  private static final Set<String> STANDARD = Set.of("", "ai.onnx", "ai.onnx.ml");

  private final Set<String> functions = new HashSet<>();

  /** The messages that may hold a tensor or an operator. */
  private enum Part {
    MODEL,
    TRAINING,
    FUNCTION,
    GRAPH,
    NODE,
    ATTRIBUTE,
    SPARSE,
    TENSOR;

    Map<Integer, Part> fields() {
      return switch (this) {
        case MODEL -> Map.of(7, GRAPH, 20, TRAINING, 25, FUNCTION);
        case TRAINING -> Map.of(1, GRAPH, 2, GRAPH);
        case FUNCTION -> Map.of(7, NODE, 11, ATTRIBUTE);
        case GRAPH -> Map.of(1, NODE, 5, TENSOR, 15, SPARSE);
        case NODE -> Map.of(5, ATTRIBUTE);
        case ATTRIBUTE ->
            Map.of(5, TENSOR, 6, GRAPH, 10, TENSOR, 11, GRAPH, 22, SPARSE, 23, SPARSE);
        case SPARSE -> Map.of(1, TENSOR, 2, TENSOR);
        case TENSOR -> Map.of();
      };
    }
  }

  private OnnxFile() {}

  /** A failure's message is the cause alone. */
  static byte[] read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException("there is no such file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw new IOException("it is over the limit of " + (MOST_BYTES >> 20) + " MB");
      }
      return bytes;
    }
  }

  /** Likewise. */
  static void check(byte[] bytes) throws IOException {
    try {
      UnknownFieldSet model = parse(UnsafeByteOperations.unsafeWrap(bytes));
      if (!model.hasField(7)) {
        throw new IOException("it is no ONNX model: it has no graph");
      }
      OnnxFile file = new OnnxFile();
      for (ByteString each : model.getField(25).getLengthDelimitedList()) {
        UnknownFieldSet function = parse(each);
        if (!text(function, 10).matches("(?s)com\\.(microsoft|ms)\\b.*|org\\.pytorch.*")) {
          file.functions.add(text(function, 10) + "." + text(function, 1));
        }
      }
      file.check(Part.MODEL, model, 0);
    } catch (InvalidProtocolBufferException e) {
      throw new IOException("it is no ONNX model, or it is cut short", e);
    }
  }

  private void check(Part part, UnknownFieldSet message, int depth) throws IOException {
    if (depth > DEEPEST) {
      throw new IOException("it is nested deeper than the limit of " + DEEPEST);
    }
    if (part == Part.TENSOR
        && (message.hasField(13)
            || message.getField(14).getVarintList().stream().anyMatch(place -> place != 0))) {
      throw new IOException(
          "its tensor \""
              + text(message, 8)
              + "\" is kept in another file. Save the model as one file");
    }
    if (part == Part.NODE
        && !STANDARD.contains(text(message, 7))
        && !functions.contains(text(message, 7) + "." + text(message, 4))) {
      throw new IOException(
          "its operator "
              + text(message, 7)
              + "."
              + text(message, 4)
              + " is unknown. Only those of ai.onnx and ai.onnx.ml are run");
    }
    for (Map.Entry<Integer, Part> field : part.fields().entrySet()) {
      for (ByteString each : message.getField(field.getKey()).getLengthDelimitedList()) {
        check(field.getValue(), parse(each), depth + 1);
      }
    }
  }

  /** Its parts share the bytes, so that nesting copies nothing. */
  private static UnknownFieldSet parse(ByteString bytes) throws IOException {
    CodedInputStream in = bytes.newCodedInput();
    in.enableAliasing(true);
    return UnknownFieldSet.parseFrom(in);
  }

  /** Of several, the last counts. */
  private static String text(UnknownFieldSet message, int field) {
    List<ByteString> texts = message.getField(field).getLengthDelimitedList();
    return texts.isEmpty() ? "" : texts.get(texts.size() - 1).toStringUtf8();
  }
}
