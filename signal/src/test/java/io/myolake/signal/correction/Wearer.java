package io.myolake.signal.correction;

import io.myolake.signal.Signal;
import io.myolake.signal.feature.Feature;
import io.myolake.signal.pose.Pose;
import io.myolake.signal.recipe.Recipe;
import io.myolake.signal.window.FeatureWindow;
import io.myolake.signal.window.StreamProcessor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/**
 * Makes the features of a wearer with six gestures directly, and runs them through correction as
 * the job does.
 */
final class Wearer implements Corrector.Store {
  static final int REST = -1;
  static final int[] ALL = {0, 1, 2, 3, 4, 5};
  static final int STEP = 10;
  static final Recipe RECIPE = Recipe.of(null, Map.of("features", "mav,wl,zc,mdf"));

  private static final double[] ANGLES = {0, 70, 115, 190, 230, 300};
  private static final double[] SECOND_ANGLES = {100, 250, 20, 90, 10, 170};
  private static final double[] STRENGTHS = {40, 15, 25, 60, 20, 30};

  private final Random random;
  private History history;

  /** Another store takes the place of its own. */
  Corrector.Store store = this;

  /** Whether all state is written and read back before each window. */
  boolean restores;

  Wearer(long seed) {
    random = new Random(seed);
  }

  @Override
  public History get() {
    return history;
  }

  @Override
  public void put(History changed) {
    history = changed;
  }

  /** A wearer whose reference is two labelled rounds of all gestures. */
  static Wearer withReference(long seed) {
    Wearer wearer = new Wearer(seed);
    Take reference = wearer.take("reference");
    reference.labelled = true;
    reference.rounds(2, ALL);
    return wearer;
  }

  Take take(String session) {
    return take(new Wearing(session, null, false), RECIPE, 8, true);
  }

  Take take(Wearing wearing, Recipe recipe, int channels, boolean ring) {
    return new Take(wearing, recipe, channels, ring);
  }

  /** The amplitude of a gesture, at an angle round the arm. */
  static double amplitude(int gesture, double degrees) {
    return gesture == REST
        ? 1
        : 1
            + STRENGTHS[gesture]
                * (reach(degrees - ANGLES[gesture])
                    + 0.5 * reach(degrees - SECOND_ANGLES[gesture]));
  }

  private static double reach(double degrees) {
    return Math.exp(2 * (Math.cos(Math.toRadians(degrees)) - 1));
  }

  byte[] state() {
    return bytes(history::write);
  }

  private interface Writing {
    void to(DataOutput out) throws IOException;
  }

  private static byte[] bytes(Writing writing) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      writing.to(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** One window: what was done, and its features before and after. */
  record Row(int gesture, FeatureWindow plain, Corrected corrected, boolean labelSeen) {
    boolean isUnchanged() {
      return plain.values().keySet().stream()
          .allMatch(
              feature ->
                  Arrays.equals(plain.values().get(feature), corrected.values().get(feature)));
    }
  }

  /** A recording. Its fields may be changed as it goes. */
  final class Take {
    final List<Row> rows = new ArrayList<>();
    final List<Correction> corrections = new ArrayList<>();
    final double[] gains;

    /** Those of the latest correction. */
    Corrector.Details details;

    double rotation;
    boolean mirrored;
    boolean labelled;

    /** From the gesture that is made to the one that its label names. */
    IntUnaryOperator naming = gesture -> gesture;

    /** By how many degrees each gesture lies off the reference's, to the left and right in turn. */
    double manner;

    double effort = 1;
    double frequency = 80;
    String position;
    Pose pose;
    int deaf = -1;

    private final Setup setup;
    private final Recipe recipe;
    private Corrector corrector;

    private Take(Wearing wearing, Recipe recipe, int channels, boolean ring) {
      this.recipe = recipe;
      Signal signal = new Signal("emg", 200, channels, ring, "mV", Map.of());
      setup =
          Setup.of(
                  signal,
                  recipe.processing("emg").orElseThrow(),
                  StreamProcessor.of(recipe, signal).extractor().orElseThrow().widths())
              .orElseThrow();
      corrector = Corrector.of(setup, recipe, STEP);
      corrector.begin(wearing.session(), wearing);
      gains = new double[channels];
      Arrays.fill(gains, 1);
    }

    /** Makes each gesture for 2 s after 1 s of rest, and gives the rows. */
    List<Row> rounds(int count, int... gestures) {
      int first = rows.size();
      for (int round = 0; round < count; round++) {
        for (int gesture : gestures) {
          hold(REST, 1);
          hold(gesture, 2);
        }
      }
      return List.copyOf(rows.subList(first, rows.size()));
    }

    List<Row> hold(int gesture, int seconds) {
      int first = rows.size();
      for (int i = 0; i < 20 * seconds; i++) {
        FeatureWindow window = window(gesture);
        if (restores && history != null) {
          restore();
        }
        rows.add(
            new Row(
                gesture,
                window,
                corrector.correctWithDetails(
                    window,
                    pose,
                    store,
                    (correction, more) -> {
                      corrections.add(correction);
                      details = more;
                    }),
                corrector.sawLabel()));
      }
      return List.copyOf(rows.subList(first, rows.size()));
    }

    private void restore() {
      try {
        history = History.read(new DataInputStream(new ByteArrayInputStream(state())));
        byte[] own = bytes(corrector::write);
        corrector = Corrector.of(setup, recipe, STEP);
        corrector.read(new DataInputStream(new ByteArrayInputStream(own)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private FeatureWindow window(int gesture) {
      Map<Feature, float[]> values = new EnumMap<>(Feature.class);
      setup
          .widths()
          .forEach((feature, width) -> values.put(feature, new float[gains.length * width]));
      for (int channel = 0; channel < gains.length; channel++) {
        double degrees =
            360.0 * (mirrored ? gains.length - 1 - channel : channel) / gains.length - rotation;
        double active =
            channel == deaf
                ? 0
                : effort
                    * (amplitude(gesture, degrees + (gesture % 2 == 0 ? manner : -manner)) - 1);
        double mav = gains[channel] * (1 + active) * Math.exp(0.12 * random.nextGaussian());
        for (Feature feature : setup.widths().keySet()) {
          int width = setup.widths().get(feature);
          for (int slot = 0; slot < width; slot++) {
            values.get(feature)[channel * width + slot] =
                (float)
                    switch (feature.kind()) {
                      case AMPLITUDE ->
                          feature == Feature.MAV
                              ? mav
                              : 60 * mav * Math.exp(0.05 * random.nextGaussian());
                      case COUNT -> Math.rint(20 + Math.log1p(active) + 2 * random.nextGaussian());
                      case SHAPE -> frequency + 5 * random.nextGaussian();
                      case POWER -> (slot + 1) * mav * mav;
                      case SIGNED -> Math.log(mav) - 2 * slot;
                    };
          }
        }
      }
      return new FeatureWindow(
          (long) STEP * rows.size(),
          labelled ? "g" + naming.applyAsInt(gesture) : null,
          position,
          Double.NaN,
          Set.of(),
          Map.of(),
          values);
    }

    /** The correction of the last window. */
    Correction last() {
      return of(rows.get(rows.size() - 1).corrected().correction());
    }

    Correction of(String id) {
      return corrections.stream()
          .filter(correction -> correction.id().equals(id))
          .findFirst()
          .orElseThrow();
    }
  }

  /**
   * The root mean square, over gestures and channels, of the logarithm of mean amplitude over what
   * an ideal band shows.
   */
  static double error(List<Row> rows, Function<Row, Map<Feature, float[]>> values) {
    Map<Integer, List<Row>> byGesture = rows.stream().collect(Collectors.groupingBy(Row::gesture));
    double sum = 0;
    for (List<Row> own : byGesture.values()) {
      for (int channel = 0; channel < 8; channel++) {
        int c = channel;
        double mean =
            own.stream()
                .mapToDouble(row -> Math.log(values.apply(row).get(Feature.MAV)[c]))
                .average()
                .orElseThrow();
        sum += Math.pow(mean - Math.log(amplitude(own.get(0).gesture(), 45 * channel)), 2);
      }
    }
    return Math.sqrt(sum / 8 / byGesture.size());
  }

  static double plainError(List<Row> rows) {
    return error(rows, row -> row.plain().values());
  }

  static double correctedError(List<Row> rows) {
    return error(rows, row -> row.corrected().values());
  }
}
