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
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A simulated band: a ring of 8 EMG electrodes at 1 kHz, and an accelerometer, a gyroscope and a
 * barometer at 50 Hz. It writes no positions: the arm's posture shows in those sensors alone.
 *
 * <p>EMG is Gaussian noise that peaks near 90 Hz, as strong at each electrode as the muscles under
 * it are active. On top lie amplifier noise, an electrode offset, 50 Hz hum, and a slow artefact
 * that follows the arm. The seed fixes the wearer's muscles, and with the recording's names the
 * noise and the gains, so that a wearer's sessions are alike but not equal.
 */
public record Wristband(Recording recording, long seed, Script script, Donning donning)
    implements Input {
  /** A sample lasts a millisecond. */
  private static final int RATE = 1000;

  private static final int CHANNELS = 8;
  private static final int MAINS = 50;
  private static final double MILLIVOLTS_PER_COUNT = 10.0 / 32768;

  @Override
  public Source open(Consumer<String> warnings) {
    return new Run(this);
  }

  private static final class Run implements Source {
    private final Wristband band;
    private final Random noise;
    private final Muscles muscles;
    private final BlockBuilder emg;
    private final BandMotion motion;
    private final double[] offset = new double[CHANNELS];
    private final double[] hum = new double[CHANNELS];
    private final double[] firstGain = new double[CHANNELS];
    private final double[] drift = new double[CHANNELS];
    private final double[] gain = new double[CHANNELS];
    private final double[] values = new double[CHANNELS];
    private String gesture = "";
    private double artefact;
    private double elevation;
    private long sample;

    Run(Wristband band) {
      this.band = band;
      RecordingId id = band.recording.id();
      noise = new Random(31 * band.seed + Objects.hash(id.subject(), id.session(), id.name()));
      muscles = new Muscles(CHANNELS, RATE, new Random(new SplittableRandom(band.seed).nextLong()));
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
      motion = new BandMotion(start, noise);
      Arrays.setAll(offset, channel -> 0.3 * noise.nextGaussian());
      Arrays.setAll(hum, channel -> 0.006 + 0.009 * noise.nextDouble());
      Arrays.setAll(firstGain, channel -> band.donning.gains() * noise.nextGaussian());
      Arrays.setAll(drift, channel -> band.donning.drift() * noise.nextGaussian());
    }

    @Override
    public Recording recording() {
      return band.recording;
    }

    @Override
    public @Nullable Slice next() {
      long end = band.script.millis();
      if (sample >= end) {
        return null;
      }
      for (; sample < end && !emg.isFull(); sample++) {
        if (sample % (RATE / BandMotion.RATE) == 0) {
          move((double) sample / (double) end);
        }
        addSample();
      }
      return new Slice(
          Stream.concat(
                  Stream.of(emg.build(SampleType.INT16, MILLIVOLTS_PER_COUNT)),
                  motion.build().stream())
              .toList(),
          List.of());
    }

    /** Brings all that changes slowly up to a share of the recording. */
    private void move(double share) {
      if (!band.script.gestureAt(sample).equals(gesture)) {
        gesture = band.script.gestureAt(sample);
        muscles.begin(gesture, noise);
      }
      Posture posture = band.script.postureAt(sample);
      double rotation = band.donning.rotationAt(share);
      muscles.place(posture, rotation);
      motion.add(posture, rotation, band.script.labelAt(sample), noise);
      Arrays.setAll(gain, channel -> StrictMath.exp(firstGain[channel] + share * drift[channel]));
      elevation = Math.toRadians(posture.elevation());
    }

    private void addSample() {
      double mains = StrictMath.sin(2 * Math.PI * (double) (MAINS * sample % RATE) / RATE);
      artefact += (elevation - artefact) / 100;
      muscles.next(noise, values);
      for (int channel = 0; channel < CHANNELS; channel++) {
        double millivolts =
            gain[channel] * values[channel]
                + offset[channel] * (1 + 0.5 * artefact)
                + hum[channel] * mains
                + 0.002 * noise.nextGaussian();
        values[channel] =
            Math.max(
                Short.MIN_VALUE,
                Math.min(Short.MAX_VALUE, Math.rint(millivolts / MILLIVOLTS_PER_COUNT)));
      }
      emg.add(values, band.script.labelAt(sample), null);
    }

    @Override
    public void close() {}
  }
}
