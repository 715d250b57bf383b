package io.myolake.engine.internal;

import io.myolake.schemas.Block;
import io.myolake.schemas.Micros;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import io.myolake.signal.gait.Mount;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.pose.PoseTracker;
import io.myolake.signal.pose.Thermometer;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows a recording's pose and temperature, from the first stream of each kind that it can read.
 * Times are in microseconds.
 */
final class PoseAndTemperature {
  private static final Map<Modality, Integer> CHANNELS =
      Map.of(Modality.ACCEL, 3, Modality.GYRO, 3, Modality.ORIENTATION, 4, Modality.PRESSURE, 1);

  private final PoseTracker tracker = new PoseTracker();
  private final Thermometer thermometer = new Thermometer();

  /** From a modality to the name of its stream. */
  private final Map<String, String> sources = new TreeMap<>();

  void accept(Block block) {
    StreamInfo stream = block.stream();
    List<String> channels = stream.channels();
    if ((stream.modality() != Modality.TEMPERATURE
            && CHANNELS.getOrDefault(stream.modality(), 0) != channels.size())
        || Mount.isOffTheArm(stream.attributes(), stream.name())
        || !sources
            .computeIfAbsent(stream.modality().toString(), modality -> stream.name())
            .equals(stream.name())) {
      return;
    }
    double[][] values = block.values();
    String unit =
        Objects.toString(stream.unit(), "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("deg(rees?)?", "°")
            .replace(" ", "");
    // A gyroscope whose unit is not known gives NaN, and so is not used.
    double radians =
        unit.startsWith("rad")
            ? 1
            : unit.startsWith("°") || unit.equals("dps") ? Math.PI / 180 : Double.NaN;
    // A quaternion's scalar comes first, unless the last channel's name says otherwise.
    int w = channels.get(channels.size() - 1).toLowerCase(Locale.ROOT).endsWith("w") ? 3 : 0;
    for (int i = 0; i < values[0].length; i++) {
      long time = Micros.of(block.clock().timeOf(block.firstSample() + i));
      switch (stream.modality()) {
        case ACCEL -> tracker.acceleration(time, values[0][i], values[1][i], values[2][i]);
        case GYRO ->
            tracker.turn(
                time, radians * values[0][i], radians * values[1][i], radians * values[2][i]);
        case ORIENTATION ->
            tracker.orientation(
                time,
                values[w][i],
                values[(w + 1) % 4][i],
                values[(w + 2) % 4][i],
                values[(w + 3) % 4][i]);
        case PRESSURE -> tracker.pressure(time, values[0][i]);
        default -> thermometer.add(time, celsius(values[0][i], unit));
      }
    }
  }

  private static double celsius(double value, String unit) {
    return switch (unit.replace("°", "")) {
      case "", "c", "celsius" -> value;
      case "k", "kelvin" -> value - 273.15;
      case "f", "fahrenheit" -> (value - 32) / 1.8;
      default -> Double.NaN;
    };
  }

  @Nullable Pose poseAt(long micros) {
    return tracker.at(micros);
  }

  /** In °C, or NaN. */
  double temperatureAt(long micros) {
    return thermometer.at(micros);
  }

  void forgetBefore(long micros) {
    tracker.forgetBefore(micros);
    thermometer.forgetBefore(micros);
  }

  void write(DataOutput out) throws IOException {
    tracker.write(out);
    thermometer.write(out);
    out.writeInt(sources.size());
    for (Map.Entry<String, String> source : sources.entrySet()) {
      out.writeUTF(source.getKey());
      out.writeUTF(source.getValue());
    }
  }

  void read(DataInput in) throws IOException {
    tracker.read(in);
    thermometer.read(in);
    for (int count = in.readInt(); count > 0; count--) {
      sources.put(in.readUTF(), in.readUTF());
    }
  }
}
