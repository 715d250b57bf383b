package io.myolake.agent.simulator;

import io.myolake.agent.source.BlockBuilder;
import io.myolake.agent.source.Input;
import io.myolake.agent.source.Source;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.Recording;
import io.myolake.schemas.RecordingId;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.StreamInfo;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A simulated band: a ring of 8 EMG electrodes at 1 kHz, and an accelerometer and a gyroscope at 50
 * Hz. The wearer makes each gesture for 2 s, with 1 s of rest before it.
 *
 * <p>EMG is Gaussian noise that peaks near 90 Hz, as strong at each electrode as the muscles under
 * it are active. On top lie amplifier noise, an electrode offset, 50 Hz hum, and a slow artefact
 * that follows the swing of the arm. The seed fixes the wearer's muscles, and with the recording's
 * names the noise, so that a wearer's sessions are alike but not equal.
 */
public record Wristband(Recording recording, Duration length, long seed) implements Input {
  /** The labels, besides "rest". */
  private static final List<String> GESTURES = List.of("fist", "open", "flex", "extend", "pinch");

  private static final int CHANNELS = 8;
  private static final int RATE = 1000;
  private static final int MOTION_RATE = 50;
  private static final int MAINS = 50;
  private static final double MILLIVOLTS_PER_COUNT = 10.0 / 32768;
  private static final double G_PER_COUNT = 1.0 / 2048;
  private static final double DEGREES_PER_COUNT = 1.0 / 16;

  @Override
  public Source open(Consumer<String> warnings) {
    return new Run(this);
  }

  private static final class Run implements Source {
    private final Wristband band;
    private final Random noise;
    private final Muscles muscles;
    private final BlockBuilder emg;
    private final BlockBuilder accel;
    private final BlockBuilder gyro;
    private final double[] offset = new double[CHANNELS];
    private final double[] hum = new double[CHANNELS];
    private final double[] values = new double[CHANNELS];
    private final double[] axes = new double[3];
    private long sample;

    Run(Wristband band) {
      this.band = band;
      RecordingId id = band.recording.id();
      noise = new Random(31 * band.seed + Objects.hash(id.subject(), id.session(), id.name()));
      muscles = new Muscles(GESTURES.size(), CHANNELS, RATE, new Random(band.seed));
      Instant start = band.recording.start();
      emg =
          new BlockBuilder(
              new StreamInfo(
                  "emg",
                  Modality.EMG,
                  Layout.RING,
                  RATE,
                  "mV",
                  StreamInfo.numbered(CHANNELS),
                  Map.of()),
              start,
              RATE);
      accel = new BlockBuilder(motion(Modality.ACCEL, "g"), start, MOTION_RATE);
      gyro = new BlockBuilder(motion(Modality.GYRO, "deg/s"), start, MOTION_RATE);
      Arrays.setAll(offset, channel -> 0.3 * noise.nextGaussian());
      Arrays.setAll(hum, channel -> 0.01 + 0.04 * noise.nextDouble());
    }

    private static StreamInfo motion(Modality modality, String unit) {
      return new StreamInfo(
          modality.toString(),
          modality,
          Layout.NONE,
          MOTION_RATE,
          unit,
          List.of("x", "y", "z"),
          Map.of());
    }

    @Override
    public Recording recording() {
      return band.recording;
    }

    @Override
    public @Nullable Slice next() {
      long end = band.length.toMillis() * RATE / 1000;
      if (sample >= end) {
        return null;
      }
      for (; sample < end && !emg.isFull(); sample++) {
        addSample();
      }
      return new Slice(
          List.of(
              emg.build(SampleType.INT16, MILLIVOLTS_PER_COUNT),
              accel.build(SampleType.INT16, G_PER_COUNT),
              gyro.build(SampleType.INT16, DEGREES_PER_COUNT)),
          List.of());
    }

    private void addSample() {
      double seconds = (double) sample / RATE;
      int gesture =
          sample % (3 * RATE) < RATE ? Muscles.REST : (int) (sample / (3 * RATE) % GESTURES.size());
      String label = gesture == Muscles.REST ? "rest" : GESTURES.get(gesture);
      // The forearm swings 15 degrees up and down, once in 4 s.
      double swing = 2 * Math.PI / 4;
      double pitch = Math.toRadians(15) * StrictMath.sin(swing * seconds);
      double pitchRate = Math.toRadians(15) * swing * StrictMath.cos(swing * seconds);
      double mains = StrictMath.sin(2 * Math.PI * MAINS * seconds);

      muscles.next(gesture, noise, values);
      for (int channel = 0; channel < CHANNELS; channel++) {
        double artefact = 0.5 * offset[channel] * pitchRate;
        double millivolts =
            values[channel]
                + offset[channel]
                + artefact
                + hum[channel] * mains
                + 0.002 * noise.nextGaussian();
        values[channel] = Math.rint(millivolts / MILLIVOLTS_PER_COUNT);
      }
      emg.add(values, label, null);
      if (sample % (RATE / MOTION_RATE) == 0) {
        accel.add(
            counts(StrictMath.sin(pitch), 0, StrictMath.cos(pitch), 0.01, G_PER_COUNT),
            label,
            null);
        gyro.add(counts(0, -Math.toDegrees(pitchRate), 0, 0.3, DEGREES_PER_COUNT), label, null);
      }
    }

    private double[] counts(double x, double y, double z, double spread, double unitsPerCount) {
      axes[0] = x;
      axes[1] = y;
      axes[2] = z;
      for (int axis = 0; axis < axes.length; axis++) {
        axes[axis] = Math.rint((axes[axis] + spread * noise.nextGaussian()) / unitsPerCount);
      }
      return axes;
    }

    @Override
    public void close() {}
  }
}
