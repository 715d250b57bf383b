package io.myolake.training;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * How a model is trained, and how its answers are used.
 *
 * @param cost a support vector machine's C
 * @param gamma of the kernel, times the number of inputs
 * @param mostSupportVectors 0 for no limit
 * @param randomFeatures how many a ridge regression has
 * @param ridge its penalty; 0 to choose that on the training side
 * @param logarithms whether features that are always above 0 are taken as logarithms
 * @param vote over how many windows the majority is taken
 * @param reject the confidence below which a window is rejected
 */
public record Settings(
    Kind kind,
    long seed,
    double cost,
    double gamma,
    int mostSupportVectors,
    int randomFeatures,
    double ridge,
    boolean logarithms,
    int vote,
    double reject) {
  private static final int MOST_RANDOM_FEATURES = 2000;
  private static final int LONGEST_VOTE = 1000;

  /** The kinds of model. */
  public enum Kind {
    LDA,
    SVM,
    RIDGE,
    /** An imported classifier. */
    ONNX,
    /** An imported regression. */
    ONNX_REGRESSION;

    /** Whether it gives targets, and no class. */
    public boolean regresses() {
      return this == RIDGE || this == ONNX_REGRESSION;
    }

    /** Whether another program has trained it. */
    public boolean isImported() {
      return this == ONNX || this == ONNX_REGRESSION;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public Settings {
    check("cost", cost, 1e-9, 1e9);
    check("gamma", gamma, 1e-9, 1e9);
    check("ridge", ridge, 0, 1e9);
    check("max-support-vectors", mostSupportVectors, 0, Integer.MAX_VALUE);
    check("random-features", randomFeatures, 1, MOST_RANDOM_FEATURES);
    check("vote", vote, 1, LONGEST_VOTE);
    check("reject", reject, 0, 1);
  }

  /** Those of an imported model, of which only the vote and the rejection count. */
  public static Settings imported(boolean regresses, int vote, double reject) {
    return new Settings(
        regresses ? Kind.ONNX_REGRESSION : Kind.ONNX, 0, 1, 1, 0, 1, 0, false, vote, reject);
  }

  private static void check(String flag, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          "Invalid --%s %s: must be from %s to %s"
              .formatted(flag, plain(value), plain(least), plain(most)));
    }
  }

  private static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }

  /** All but kind and seed, by the names of their flags. */
  Map<String, String> texts() {
    return new TreeMap<>(
        Map.of(
            "cost",
            plain(cost),
            "gamma",
            plain(gamma),
            "max-support-vectors",
            plain(mostSupportVectors),
            "random-features",
            plain(randomFeatures),
            "ridge",
            plain(ridge),
            "scale",
            logarithms ? "log" : "linear",
            "vote",
            plain(vote),
            "reject",
            plain(reject)));
  }

  static Settings of(String kind, long seed, Map<String, String> texts) {
    ToDoubleFunction<String> number = key -> Double.parseDouble(requireNonNull(texts.get(key)));
    return new Settings(
        Kind.valueOf(kind.toUpperCase(Locale.ROOT).replace('-', '_')),
        seed,
        number.applyAsDouble("cost"),
        number.applyAsDouble("gamma"),
        (int) number.applyAsDouble("max-support-vectors"),
        (int) number.applyAsDouble("random-features"),
        number.applyAsDouble("ridge"),
        "log".equals(texts.get("scale")),
        (int) number.applyAsDouble("vote"),
        number.applyAsDouble("reject"));
  }
}
