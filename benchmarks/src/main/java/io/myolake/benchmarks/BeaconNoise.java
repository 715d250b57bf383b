package io.myolake.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * Twelve beacons at once under more and more noise, in several rooms: each seed has other paths,
 * oscillators and antenna errors.
 */
final class BeaconNoise {
  private static final List<Double> RATIOS =
      List.of(-4.0, -3.0, -2.0, -1.0, 0.0, 1.0, 2.0, 4.0, 6.0, 10.0, 20.0);
  private static final int SEEDS = 4;
  private static final double SECONDS = 2;

  private BeaconNoise() {}

  /** Gives the lines of a table as they are known, and then a plot as SVG. */
  static String run(Consumer<String> lines) throws IOException {
    List<Double> means = new ArrayList<>();
    List<Double> worsts = new ArrayList<>();
    List<Double> losses = new ArrayList<>();
    lines.accept(
        "SNR dB  Packets  Lost %  Wrong samples  Fixes  RMS cm  Worst beacon cm  Estimate cm");
    for (double snr : RATIOS) {
      List<BeaconTrial.Score> scores = new ArrayList<>();
      for (int seed = 0; seed < SEEDS; seed++) {
        scores.add(new BeaconTrial("beacons", SECONDS, 100 + seed, snr).score());
      }
      ToLongFunction<ToLongFunction<BeaconTrial.Score>> sum =
          count -> scores.stream().mapToLong(count).sum();
      DoubleSummaryStatistics squares =
          scores.stream()
              .flatMap(score -> score.errors().stream())
              .filter(Double::isFinite)
              .mapToDouble(error -> error * error)
              .summaryStatistics();
      long sent = sum.applyAsLong(BeaconTrial.Score::sent);
      double lost =
          100
              * Math.max(
                  0, 1 - (double) sum.applyAsLong(BeaconTrial.Score::decoded) / (double) sent);
      double mean = 100 * Math.sqrt(squares.getSum() / (double) squares.getCount());
      double worst = 100 * Math.sqrt(squares.getMax());
      means.add(mean);
      worsts.add(worst);
      losses.add(lost);
      lines.accept(
          String.format(
              Locale.ROOT,
              "%6.0f  %7d  %6.2f  %13d  %5d  %6.2f  %15.2f  %11.2f",
              snr,
              sent,
              lost,
              sum.applyAsLong(BeaconTrial.Score::wrong),
              sum.applyAsLong(BeaconTrial.Score::fixes),
              mean,
              worst,
              100
                  * scores.stream()
                      .mapToDouble(BeaconTrial.Score::estimate)
                      .average()
                      .orElseThrow()));
    }
    SvgPlot plot = new SvgPlot("Signal to noise at one antenna, dB (simulated)", RATIOS, 4);
    plot.panel(
        "Error of position, cm RMS",
        5,
        1,
        new TreeMap<>(Map.of("all beacons", means, "worst beacon", worsts)));
    plot.panel("Packets lost, %", 100, 25, Map.of("", losses));
    return plot.toString();
  }
}
