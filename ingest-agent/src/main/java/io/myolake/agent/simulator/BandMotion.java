package io.myolake.agent.simulator;

import io.myolake.agent.source.BlockBuilder;
import io.myolake.schemas.Block;
import io.myolake.schemas.Layout;
import io.myolake.schemas.Modality;
import io.myolake.schemas.SampleType;
import io.myolake.schemas.StreamInfo;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The accelerometer, gyroscope and barometer of a simulated band. Its x axis lies along the
 * forearm.
 */
final class BandMotion {
  static final int RATE = 50;

  private static final double G_PER_COUNT = 1.0 / 2048;
  private static final double DEGREES_PER_COUNT = 1.0 / 16;
  private static final double PASCALS_PER_COUNT = 1.0 / 64;
  private static final double PASCALS_PER_METRE = 12;

  private final BlockBuilder accel;
  private final BlockBuilder gyro;
  private final BlockBuilder pressure;
  private final double weather;
  private @Nullable Posture before;

  BandMotion(Instant start, Random noise) {
    accel = builder(Modality.ACCEL, "g", start, "x", "y", "z");
    gyro = builder(Modality.GYRO, "deg/s", start, "x", "y", "z");
    pressure = builder(Modality.PRESSURE, "Pa", start, "pressure");
    weather = 101_325 + 500 * noise.nextGaussian();
  }

  private static BlockBuilder builder(
      Modality modality, String unit, Instant start, String... channels) {
    return new BlockBuilder(
        new StreamInfo(
            modality.toString(), modality, Layout.NONE, RATE, unit, List.of(channels), Map.of()),
        start,
        RATE);
  }

  /** Adds a sample of each sensor, for a band that is turned by some degrees. */
  void add(Posture posture, double rotation, @Nullable String label, Random noise) {
    accel.add(counts(noise, 0.01, G_PER_COUNT, posture.up(rotation)), label, null);
    gyro.add(
        counts(
            noise,
            0.3,
            DEGREES_PER_COUNT,
            posture.turnSince(before == null ? posture : before, 1.0 / RATE, rotation)),
        label,
        null);
    pressure.add(
        counts(noise, 2, PASCALS_PER_COUNT, weather - PASCALS_PER_METRE * posture.height()),
        label,
        null);
    before = posture;
  }

  private static double[] counts(
      Random noise, double spread, double unitsPerCount, double... values) {
    Arrays.setAll(
        values, i -> Math.rint((values[i] + spread * noise.nextGaussian()) / unitsPerCount));
    return values;
  }

  List<Block> build() {
    return List.of(
        accel.build(SampleType.INT16, G_PER_COUNT),
        gyro.build(SampleType.INT16, DEGREES_PER_COUNT),
        pressure.build(SampleType.INT24, PASCALS_PER_COUNT));
  }
}
