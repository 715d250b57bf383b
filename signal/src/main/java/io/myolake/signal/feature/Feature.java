package io.myolake.signal.feature;

import io.myolake.settings.Parameter;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * The features: LibEMG's 50 under its names, with slope and change for force and impedance, and
 * wave. A new one is a formula and a line here.
 */
public enum Feature {
  MAV(
      Kind.AMPLITUDE,
      "Mean absolute value: mean abs(x)",
      FeatureFormula.of(1, AmplitudeFeatures::meanAbsolute)),
  RMS(Kind.AMPLITUDE, "Root mean square", FeatureFormula.of(1, AmplitudeFeatures::rootMeanSquare)),
  WL(
      Kind.AMPLITUDE,
      "Waveform length: sum abs(d)",
      FeatureFormula.of(2, ChannelWindow::absoluteSteps)),
  ZC(
      Kind.COUNT,
      "Zero crossings: neighbours of strictly opposite sign",
      FeatureFormula.of(2, ChannelWindow::zeroCrossings)),
  SSC(
      Kind.COUNT,
      "Slope sign changes: inner samples whose steps from both neighbours have a product of at least the threshold",
      CountFeatures.SLOPE_SIGN_CHANGES),
  MNF(
      Kind.SHAPE,
      "Mean frequency of P, in Hz",
      FeatureFormula.of(2, SpectralFeatures::meanFrequency)),
  MDF(
      Kind.SHAPE,
      "Median frequency: the first at which the running sum of P passes half its total, in Hz",
      FeatureFormula.of(2, SpectralFeatures::medianFrequency)),
  MEAN(Kind.SIGNED, "Mean", FeatureFormula.of(1, ChannelWindow::mean)),
  SLOPE(
      Kind.SIGNED,
      "Slope of the least-squares line, in units a second",
      FeatureFormula.of(2, MomentFeatures::slope)),
  CHANGE(
      Kind.SIGNED,
      "Mean, less the resting level as the baseline filter finds it",
      FeatureFormula.of(1, ChannelWindow::mean)),
  MPK(Kind.SIGNED, "Maximum", FeatureFormula.of(1, MomentFeatures::maximum)),
  VAR(Kind.POWER, "Variance", FeatureFormula.of(2, ChannelWindow::variance)),
  SKEW(
      Kind.SIGNED,
      "Skewness: the third standardised moment",
      FeatureFormula.of(3, window -> MomentFeatures.standardised(window, 3))),
  KURT(
      Kind.SHAPE,
      "Kurtosis: the fourth standardised moment, 3 for a normal distribution",
      FeatureFormula.of(4, window -> MomentFeatures.standardised(window, 4))),
  IAV(
      Kind.AMPLITUDE,
      "Integrated absolute value: sum abs(x)",
      FeatureFormula.of(1, ChannelWindow::absolutes)),
  ACT(
      Kind.POWER,
      "Hjorth's activity: mean x²",
      FeatureFormula.of(1, AmplitudeFeatures::meanSquare)),
  ISD(
      Kind.POWER,
      "Integral square descriptor: sum x²",
      FeatureFormula.of(1, ChannelWindow::squares)),
  TM(Kind.POWER, "Temporal moment: mean abs(x) to the power of the order", MomentFeatures.TEMPORAL),
  MAVFD(
      Kind.AMPLITUDE,
      "Mean absolute first difference: mean abs(d)",
      FeatureFormula.of(2, AmplitudeFeatures::meanStep)),
  MFL(
      Kind.SIGNED,
      "Maximum fractal length: log10 of wl",
      FeatureFormula.of(2, window -> Math.log10(window.absoluteSteps()))),
  DASDV(
      Kind.AMPLITUDE,
      "Difference absolute standard deviation: root of mean d²",
      FeatureFormula.of(2, AmplitudeFeatures::rootMeanSquareStep)),
  MDIFF(
      Kind.POWER,
      "Mean squared difference: sum d² / N",
      FeatureFormula.of(2, AmplitudeFeatures::stepPower)),
  MZP(
      Kind.AMPLITUDE,
      "Root of mdiff",
      FeatureFormula.of(2, window -> Math.sqrt(AmplitudeFeatures.stepPower(window)))),
  WAMP(
      Kind.COUNT,
      "Willison amplitude: how often abs(d) is above the threshold",
      CountFeatures.WILLISON),
  LD(
      Kind.POWER,
      "Log detector: exp of mean ln(abs(x) + 1)",
      FeatureFormula.of(1, AmplitudeFeatures::logDetector)),
  MLK(
      Kind.SIGNED,
      "Mean logarithm kernel: ln(iav + ε) / N",
      FeatureFormula.of(1, AmplitudeFeatures::logKernel)),
  MSR(
      Kind.POWER,
      "Mean square root: the modulus of the mean complex root of x",
      FeatureFormula.of(1, AmplitudeFeatures::meanRoot)),
  LS(
      Kind.AMPLITUDE,
      "L-scale: half the mean absolute difference of two distinct samples",
      FeatureFormula.of(2, MomentFeatures::linearScale)),
  MAVSLP(
      Kind.SIGNED,
      "Slope of mav: that of each segment less that of the one before",
      AmplitudeFeatures.SEGMENT_SLOPES),
  MOB(
      Kind.SHAPE,
      "Hjorth's mobility: root(mdiff / act)",
      FeatureFormula.of(2, DescriptorFeatures::mobility)),
  COMP(
      Kind.SHAPE,
      "Hjorth's complexity: root(sum e² / sum d²) / mob",
      FeatureFormula.of(3, DescriptorFeatures::complexity)),
  COR(
      Kind.POWER,
      "Coefficient of regularisation: sum d² / (sum e² · sum x²)",
      FeatureFormula.of(3, DescriptorFeatures::regularity)),
  PAP(
      Kind.AMPLITUDE,
      "Peak average power: root(sum x² · sum d² / sum e²)",
      FeatureFormula.of(3, DescriptorFeatures::peakAveragePower)),
  MNP(Kind.POWER, "Mean power: mean P", FeatureFormula.of(2, SpectralFeatures::meanPower)),
  SM(
      Kind.POWER,
      "Spectral moment: sum of P times its frequency to the power of the order",
      SpectralFeatures.MOMENT),
  DFTR(
      Kind.POWER,
      "For each band, the mean of abs(X) strictly inside it, to the power 2/3",
      SpectralFeatures.BANDS),
  AR(
      Kind.SIGNED,
      "Autoregressive coefficients a1, a2 and so on by Burg's method, of 1 + a1/z + a2/z² + ...",
      Autoregression.COEFFICIENTS),
  CC(Kind.SIGNED, "Cepstral coefficients of the autoregressive model", Autoregression.CEPSTRUM),
  SAMPEN(
      Kind.SHAPE,
      "Sample entropy, with templates compared by their largest difference",
      EntropyFeatures.SAMPLE),
  FUZZYEN(
      Kind.SIGNED,
      "Fuzzy entropy: sampen of templates less their means, with the weight exp(-distance² / r)",
      EntropyFeatures.FUZZY),
  RMSPHASOR(
      Kind.POWER,
      "With the channels as phasors of their rms: for each pair ln(distance), then for each pair ln(distance / that for d)",
      PhasorFeatures.RMS),
  WLPHASOR(Kind.POWER, "rmsphasor with wl in place of rms", PhasorFeatures.WL),
  M0(
      Kind.SIGNED,
      "Time-dependent power spectrum descriptor of the zeroth moment",
      DescriptorFeatures.spectral(0)),
  M2(
      Kind.SIGNED,
      "Time-dependent power spectrum descriptor of the second moment",
      DescriptorFeatures.spectral(1)),
  M4(
      Kind.SIGNED,
      "Time-dependent power spectrum descriptor of the fourth moment",
      DescriptorFeatures.spectral(2)),
  SPARSI(
      Kind.SIGNED,
      "Time-dependent power spectrum descriptor of sparseness",
      DescriptorFeatures.spectral(3)),
  IRF(
      Kind.SIGNED,
      "Time-dependent power spectrum descriptor of irregularity",
      DescriptorFeatures.spectral(4)),
  WLF(
      Kind.SIGNED,
      "Time-dependent power spectrum descriptor of the ratio of waveform lengths",
      DescriptorFeatures.spectral(5)),
  WENG(
      Kind.SIGNED,
      "Wavelet energy of each band: ln(sum s + 1e-10)",
      WaveletFeatures.byBand(WaveletFeatures::energy)),
  WV(
      Kind.SIGNED,
      "Wavelet variance of each band: ln(var s + 1e-10)",
      WaveletFeatures.byBand(WaveletFeatures::variance)),
  WWL(
      Kind.SIGNED,
      "Wavelet waveform length of each band: ln(sum abs(diff s) + 1e-10)",
      WaveletFeatures.byBand(WaveletFeatures::length)),
  WENT(
      Kind.SHAPE,
      "Wavelet entropy of each band: that of s / sum s, in nats",
      WaveletFeatures.byBand(WaveletFeatures::entropy)),
  WAVE(
      Kind.SIGNED,
      "The N filtered samples themselves, for a model that reads them. It is never corrected",
      AmplitudeFeatures.SAMPLES);

  /** What the letters in the descriptions stand for. */
  public static final String NOTATION =
      """
      `x` is a channel's `N` filtered samples in the window, and `d` and `e` are their first and second differences.
      `X` is the FFT of `x`, padded with zeros to a power of two and divided by `N`. `P` is `abs(X)²` from 0 Hz up to,
      not including, half the rate. `s` is the squared coefficients of one band of a sym8 wavelet decomposition with
      symmetric extension: the approximation first, then the details from coarse to fine. `ε` is 2^-52.
      """;

  /** The groups that a recipe may name in place of their features. */
  public static final Map<String, List<Feature>> GROUPS =
      Collections.unmodifiableMap(
          new TreeMap<>(
              Map.of(
                  "htd", List.of(MAV, ZC, SSC, WL),
                  "tdar", List.of(MAV, ZC, SSC, WL, AR),
                  "tdpsd", List.of(M0, M2, M4, SPARSI, IRF, WLF),
                  "ls4", List.of(LS, MFL, MSR, WAMP),
                  "ls9", List.of(LS, MFL, MSR, WAMP, ZC, RMS, IAV, DASDV, VAR),
                  "hjorth", List.of(ACT, MOB, COMP),
                  "itd", List.of(ISD, COR, MDIFF, MLK),
                  "mswt", List.of(WENG, WV, WWL, WENT))));

  /** What sort of quantity a feature has for each channel, which decides how it is corrected. */
  public enum Kind {
    /** Grows in proportion to the signal. */
    AMPLITUDE,
    /** Positive, and follows another power of the signal's size. */
    POWER,
    /** Counts events in the window. */
    COUNT,
    /** Not negative, and the same whatever the signal's size. */
    SHAPE,
    /** May have either sign. */
    SIGNED
  }

  private final Kind kind;
  private final String spelling = name().toLowerCase(Locale.ROOT);
  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // A formula has no state.
  private final FeatureFormula formula;

  Feature(Kind kind, String description, FeatureFormula formula) {
    this.kind = kind;
    this.description = description;
    this.formula = formula;
  }

  /** The sort of quantity. */
  public Kind kind() {
    return kind;
  }

  /** The meaning, in the terms of {@link #NOTATION}. */
  public String description() {
    return description;
  }

  /** What a recipe may set. */
  public List<Parameter<?>> parameters() {
    return formula.parameters();
  }

  FeatureFormula formula() {
    return formula;
  }

  /** Whether its column lists pairs of channels, rather than channels. */
  public boolean pairsChannels() {
    return this == RMSPHASOR || this == WLPHASOR;
  }

  /**
   * What the feature's column holds, from what was measured for each channel. That is the same,
   * unless it {@link #pairsChannels}.
   */
  public float[] column(float[] byChannel) {
    return pairsChannels() ? PhasorFeatures.distances(byChannel) : byChannel;
  }

  /** The name in recipes, and of the column. */
  @Override
  public String toString() {
    return spelling;
  }
}
