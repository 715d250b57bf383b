package io.myolake.training;

import static java.util.Objects.requireNonNull;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxMap;
import ai.onnxruntime.OnnxSequence;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OnnxValue;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import io.myolake.lakehouse.Found;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model file in ONNX Runtime, which runs on the calling thread. The messages of its failures are
 * the cause alone.
 */
final class OnnxSession {
  private static final int LONGEST_SECONDS = 10;
  private static final Cleaner CLEANER = Cleaner.create();
  private static final ScheduledThreadPoolExecutor WATCH = watch();

  private final OrtEnvironment runtime;
  private final OrtSession session;
  private final OrtSession.RunOptions options;
  private final String input;
  private final long[] shape;
  private volatile boolean stopped;

  /**
   * An output for one window.
   *
   * @param whole whether its type is an integer
   * @param text if it is one
   */
  @SuppressWarnings("ArrayRecordComponent") // Outputs are never compared.
  record Output(double[] values, boolean whole, @Nullable String text) {}

  /** Its one input must take so many floats. */
  OnnxSession(byte[] file, int width) throws IOException {
    OnnxFile.check(file);
    try (OrtSession.SessionOptions settings = settings()) {
      runtime = OrtEnvironment.getEnvironment();
      OrtSession own = runtime.createSession(file, settings);
      OrtSession.RunOptions ownOptions = new OrtSession.RunOptions();
      session = own;
      options = ownOptions;
      CLEANER.register(this, () -> close(own, ownOptions));
      Map<String, NodeInfo> inputs = session.getInputInfo();
      if (inputs.size() != 1) {
        throw new IOException(
            "it has the inputs " + Found.list(inputs.keySet()) + ", and must have one");
      }
      input = inputs.keySet().iterator().next();
      shape = shape(requireNonNull(inputs.get(input)), width);
    } catch (OrtException e) {
      throw failure(e);
    } catch (LinkageError e) {
      throw new IOException("ONNX Runtime cannot be loaded on this machine: " + e.getMessage(), e);
    }
  }

  private static ScheduledThreadPoolExecutor watch() {
    ScheduledThreadPoolExecutor watch =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, "myolake-model-watch");
              thread.setDaemon(true);
              return thread;
            });
    watch.setRemoveOnCancelPolicy(true);
    watch.setKeepAliveTime(1, TimeUnit.MINUTES);
    watch.allowCoreThreadTimeOut(true);
    return watch;
  }

  private static OrtSession.SessionOptions settings() throws OrtException {
    OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL).setTelemetry(false);
    OrtSession.SessionOptions settings = new OrtSession.SessionOptions();
    settings.setIntraOpNumThreads(1);
    settings.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
    // The runtime would take its own format too, which has not been checked.
    settings.addConfigEntry("session.load_model_format", "ONNX");
    return settings;
  }

  private static void close(OrtSession session, OrtSession.RunOptions options) {
    try (options) {
      session.close();
    } catch (OrtException e) {
      System.getLogger(OnnxSession.class.getName())
          .log(System.Logger.Level.WARNING, "Cannot free a model", e);
    }
  }

  private static IOException failure(OrtException cause) {
    return new IOException(
        "ONNX Runtime says: "
            + String.valueOf(cause.getMessage())
                .replaceFirst("^Error code - \\w+ - message: ", "")
                .strip(),
        cause);
  }

  /** The last open size takes what the others leave, and any before it is 1. */
  private static long[] shape(NodeInfo input, int width) throws IOException {
    if (!(input.getInfo() instanceof TensorInfo tensor) || tensor.type != OnnxJavaType.FLOAT) {
      throw new IOException(
          "its input is no tensor of 32-bit floats. Convert it with a sample of X");
    }
    long[] shape = tensor.getShape().length == 0 ? new long[] {1, width} : tensor.getShape();
    double fixed =
        Arrays.stream(shape).filter(size -> size >= 0).asDoubleStream().reduce(1, (a, b) -> a * b);
    int open =
        IntStream.range(shape.length > 1 ? 1 : 0, shape.length)
            .filter(i -> shape[i] < 0)
            .max()
            .orElse(-1);
    if (open < 0 ? fixed != width : width % fixed != 0) {
      throw new IOException(
          "its input has the shape "
              + Arrays.toString(shape).replace("-1", "N")
              + ", and a window of the dataset has "
              + width
              + " values");
    }
    Arrays.setAll(shape, i -> i == open ? (long) (width / fixed) : Math.max(1, shape[i]));
    return shape;
  }

  /**
   * Its first two outputs. A model that once takes too long is never run again, so that it holds
   * nothing up.
   */
  List<Output> run(float[] values) throws IOException {
    ScheduledFuture<?> limit =
        WATCH.schedule(
            () -> {
              stopped = true;
              options.setTerminate(true);
              return null;
            },
            LONGEST_SECONDS,
            TimeUnit.SECONDS);
    try (OnnxTensor tensor = OnnxTensor.createTensor(runtime, FloatBuffer.wrap(values), shape);
        OrtSession.Result result = session.run(Map.of(input, tensor), options)) {
      List<Output> outputs = new ArrayList<>();
      for (int i = 0; i < Math.min(2, result.size()); i++) {
        outputs.add(output(result.get(i)));
      }
      return outputs;
    } catch (OrtException e) {
      throw stopped
          ? new IOException(
              "it takes longer than the limit of " + LONGEST_SECONDS + " s for a window", e)
          : failure(e);
    } finally {
      limit.cancel(false);
      Reference.reachabilityFence(this);
    }
  }

  private static Output output(OnnxValue value) throws OrtException {
    List<Object> flat = new ArrayList<>();
    if (value instanceof OnnxSequence sequence) {
      for (OnnxValue each : sequence.getValue()) {
        try (each) {
          flat.addAll(
              each instanceof OnnxMap map
                  ? new TreeMap<Object, Object>(map.getValue()).values()
                  : List.of());
        }
      }
    } else if (value instanceof OnnxTensor tensor
        && tensor.getInfo().getNumElements() <= Short.MAX_VALUE) {
      flatten(tensor.getValue(), flat);
    }
    Object first = flat.isEmpty() ? null : flat.get(0);
    return new Output(
        flat.stream()
            .mapToDouble(each -> each instanceof Number number ? number.doubleValue() : Double.NaN)
            .toArray(),
        first instanceof Number && !(first instanceof Float || first instanceof Double),
        first instanceof String text ? text : null);
  }

  private static void flatten(Object value, List<Object> flat) {
    if (value.getClass().isArray()) {
      IntStream.range(0, Array.getLength(value)).forEach(i -> flatten(Array.get(value, i), flat));
    } else {
      flat.add(value);
    }
  }
}
