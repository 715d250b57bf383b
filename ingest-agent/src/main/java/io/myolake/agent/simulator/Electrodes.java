package io.myolake.agent.simulator;

import io.myolake.agent.profile.Converter;
import io.myolake.agent.profile.StreamProfile;
import io.myolake.schemas.Modality;
import io.myolake.schemas.StreamInfo;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Simulated EMG, or its envelope, with an offset, amplifier noise and 50 Hz hum. */
final class Electrodes implements Sensor {
  private final Scene scene;
  private final MuscleDrive drive;
  private final Random noise;
  private final boolean envelope;
  private final int depth;
  private final double perMillivolt;
  private final double centre;
  private final double[] offsets;
  private final double[] hums;

  /** Of the median frequency by fatigue, in Hz. */
  private double shift;

  Electrodes(Simulation simulation, StreamProfile stream, Random noise) {
    StreamInfo info = stream.info();
    int channels = info.channels().size();
    scene = simulation.scene();
    this.noise = noise;
    drive = new MuscleDrive(simulation, channels, info.rate(), 0);
    envelope = info.modality() == Modality.EMG_ENVELOPE;
    depth = channels / StreamProfile.modules(info);
    Converter converter = stream.converter();
    double half =
        converter.hasRange() ? (converter.maximum() - converter.minimum()) / 2 : Double.NaN;
    centre =
        !converter.hasRange() ? 0 : envelope ? converter.minimum() : converter.minimum() + half;
    perMillivolt =
        switch (String.valueOf(info.unit())) {
          case "V" -> 1e-3;
          case "mV" -> 1;
          case "uV", "µV" -> 1e3;
          // A coarse converter is given more gain, or it would not see the resting signal.
          default ->
              converter.hasRange()
                  ? half / (converter.bits() > 0 && converter.bits() <= 8 ? 1.5 : 4)
                  : 1;
        };
    offsets =
        IntStream.range(0, channels).mapToDouble(channel -> 0.05 * noise.nextGaussian()).toArray();
    hums =
        IntStream.range(0, channels)
            .mapToDouble(channel -> 0.003 + 0.007 * noise.nextDouble())
            .toArray();
  }

  @Override
  public void sample(double time, double[] values) {
    Event contraction = drive.advance(time);
    double tired =
        contraction == null
            ? 0
            : Math.rint(10 * contraction.fatigue() * (time - contraction.onset())) / 10;
    if (tired != shift) {
      shift = tired;
      drive.muscles.shiftMedian(shift);
    }
    if (envelope) {
      drive.muscles.nextLevels(values);
      Arrays.setAll(
          values,
          channel -> centre + perMillivolt * values[channel] * (1 + 0.03 * noise.nextGaussian()));
      return;
    }
    drive.muscles.next(noise, values);
    double mains = StrictMath.sin(2 * Math.PI * (50 * time % 1));
    Event jolt = scene.at(Event.Kind.ARTEFACT, time);
    double swing = scene.joltAt(time);
    int first = jolt == null ? 0 : (int) (Scene.chance(jolt) * values.length);
    Event loose = scene.at(Event.Kind.LOOSE_ELECTRODE, time);
    int looseChannel = loose == null ? -1 : (Integer.parseInt(loose.detail()) - 1) * depth;
    for (int channel = 0; channel < values.length; channel++) {
      double millivolts = channel == looseChannel ? mains : values[channel] + hums[channel] * mains;
      // A jolt moves a third of the electrodes: a slow swing, and crackle that passes any filter.
      if (jolt != null && 3 * Math.floorMod(channel - first, values.length) < values.length) {
        millivolts += 0.8 * swing + 0.08 * noise.nextGaussian();
      }
      values[channel] =
          centre + perMillivolt * (millivolts + offsets[channel] + 0.002 * noise.nextGaussian());
    }
  }
}
