package io.myolake.agent.simulator;

import io.myolake.agent.profile.Converter;
import io.myolake.agent.profile.Profile;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.schemas.Layout;
import io.myolake.schemas.StreamInfo;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * A device of any profile on a simulated arm. Effects do not change the noise of force cells or of
 * MMG, so the same recording without an effect shows what that effect did.
 *
 * @param wearer fixes the muscles
 * @param session fixes the noise, and how tightly each sensor sits
 * @param rotation of the band, in degrees toward higher channel numbers
 */
public record Simulation(Profile profile, Scene scene, long wearer, long session, double rotation) {
  /** Readings that are not counts have about this many digits. */
  private static final int DIGITS = 5;

  /**
   * Checks the profile.
   *
   * @throws IllegalArgumentException naming a stream that cannot be simulated
   */
  void check() {
    for (StreamProfile stream : profile.streams()) {
      sensor(stream);
      stream.converter().lineAt(stream.converter().excitation());
    }
  }

  /** Writes a table of the device's readings for each stream, as {@code run} reads them. */
  public void writeTo(Path folder) throws IOException {
    for (StreamProfile stream : profile.streams()) {
      try (Writer out =
          Files.newBufferedWriter(
              folder.resolve(stream.info().name() + ".csv"), StandardOpenOption.CREATE_NEW)) {
        write(stream, out);
      }
    }
  }

  private Sensor sensor(StreamProfile stream) {
    StreamInfo info = stream.info();
    Random noise =
        new Random(
            new SplittableRandom(31 * (31 * wearer + session) + info.name().hashCode()).nextLong());
    if (scene.walks) {
      return WalkSensors.of(scene, info, noise).orElseThrow(() -> unknown(info));
    }
    return switch (info.modality()) {
      case EMG, EMG_ENVELOPE -> new Electrodes(this, stream, noise);
      case FMG -> new ForceCells(this, stream, noise);
      case MMG -> new Vibrations(this, stream, noise);
      case EIM -> new Impedance(this, stream, noise);
      default -> ContextSensors.of(this, info, noise).orElseThrow(() -> unknown(info));
    };
  }

  private static IllegalArgumentException unknown(StreamInfo info) {
    return new IllegalArgumentException(
        "Cannot simulate the stream %s: there is no model of %d channels of %s"
            .formatted(info.name(), info.channels().size(), info.modality()));
  }

  /** Gives a stream's readings, an instant at a time, with NaN for those that are lost. */
  interface Reader {
    /** They are good until the next call. */
    double[] next();
  }

  Reader reader(StreamProfile stream) {
    StreamInfo info = stream.info();
    Sensor sensor = sensor(stream);
    Converter converter = stream.converter();
    Converter.Line line = converter.lineAt(converter.excitation());
    double[] values = new double[info.channels().size()];
    return new Reader() {
      private long sample;

      @Override
      public double[] next() {
        double time = (double) sample++ / info.rate();
        sensor.sample(time, values);
        lose(info, time, values);
        for (int i = 0; i < values.length; i++) {
          double held =
              converter.hasRange()
                  ? Math.max(converter.minimum(), Math.min(converter.maximum(), values[i]))
                  : values[i];
          double reading = (held - line.offset()) / line.scale();
          values[i] = converter.bits() > 0 ? Math.floor(reading + 0.5) : reading;
        }
        return values;
      }
    };
  }

  /** Only the first stream's table has the labels. */
  private void write(StreamProfile stream, Writer out) throws IOException {
    StreamInfo info = stream.info();
    boolean labelled =
        scene.effects.contains(Effect.LABELS) && stream.equals(profile.streams().get(0));
    List<String> names = stream.columns().isEmpty() ? info.channels() : stream.columns();
    out.write(
        names.stream()
            .map(name -> '"' + name.replace("\"", "\"\"") + '"')
            .collect(Collectors.joining(",", "", labelled ? ",label\n" : "\n")));
    Reader reader = reader(stream);
    Converter converter = stream.converter();
    Converter.Line line = converter.lineAt(converter.excitation());
    double largest =
        converter.hasRange()
            ? Math.max(-converter.minimum(), converter.maximum()) / Math.abs(line.scale())
            : 1;
    int decimals =
        converter.bits() > 0 ? 0 : Math.max(0, DIGITS - (int) Math.ceil(Math.log10(largest)));
    double steps = Math.pow(10, decimals);

    StringBuilder row = new StringBuilder();
    for (long sample = 0; (double) sample < scene.seconds * info.rate(); sample++) {
      double time = (double) sample / info.rate();
      row.setLength(0);
      for (double value : reader.next()) {
        long count = Math.round(value * steps);
        if (Double.isNaN(value)) {
          row.append("NaN,");
        } else if (decimals == 0) {
          row.append(count).append(',');
        } else {
          row.append(BigDecimal.valueOf(count, decimals).toPlainString()).append(',');
        }
      }
      if (labelled) {
        Event contraction = scene.at(scene.walks ? Event.Kind.WALK : Event.Kind.CONTRACTION, time);
        row.append(contraction == null ? Script.REST : contraction.detail()).append(',');
      }
      row.setCharAt(row.length() - 1, '\n');
      out.append(row);
    }
  }

  /** A module is one place on the ring, in each stream that forms one. */
  private void lose(StreamInfo info, double time, double[] values) {
    Event dead = scene.at(Event.Kind.DEAD_MODULE, time);
    // A walker's nodes each lose 12 % of their packets of 40 ms.
    if (scene.at(Event.Kind.PACKET_LOSS, time) != null
        || (scene.walks
            && scene.effects.contains(Effect.FAULTS)
            && new SplittableRandom(
                        ((long) info.name().hashCode() << 32) + (long) (25 * time + 1e-6))
                    .nextDouble()
                < 0.12)) {
      Arrays.fill(values, Double.NaN);
    } else if (dead != null && info.layout() == Layout.RING) {
      int depth = values.length / StreamProfile.modules(info);
      int end = Integer.parseInt(dead.detail()) * depth;
      Arrays.fill(
          values, Math.min(values.length, end - depth), Math.min(values.length, end), Double.NaN);
    }
  }
}
