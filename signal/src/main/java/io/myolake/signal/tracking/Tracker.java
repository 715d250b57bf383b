package io.myolake.signal.tracking;

import io.myolake.settings.Arguments;
import io.myolake.settings.Geometry;
import io.myolake.settings.Parameter;
import io.myolake.signal.Doubles;
import io.myolake.signal.Signal;
import io.myolake.signal.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Follows a beacon through a stream of phases in radians, with a channel for each antenna. It gives
 * a position only where the phases fit one, and searches the whole region at the start, after a
 * gap, and whenever they stop fitting.
 */
public final class Tracker {
  /** The attribute of the stream that holds its {@link Geometry}. */
  public static final String GEOMETRY = "geometry";

  static final Parameter<Double> NOISE =
      Parameter.number("phase-noise", 0.01, 1, "The error of each antenna's phase, in radians")
          .byDefault(0.3);
  static final Parameter<Double> AGILITY =
      Parameter.number(
              "agility",
              0.001,
              1000,
              "The density of the beacon's acceleration, in m²/s³. More follows faster, and less is smoother")
          .byDefault(3.0);

  /** The keys of a recipe's section on tracking. */
  public static final List<Parameter<?>> KEYS = List.of(NOISE, AGILITY);

  /**
   * The coherence from which a beacon is found, and below which it is not where the filter has it.
   */
  private static final double FOUND = 0.8;

  private static final double LOST = 0.7;

  /**
   * In seconds: how long the filter goes on without a fix, and the longest wait between two
   * searches.
   */
  private static final double COASTING = 0.1;

  private static final double PATIENCE = 1;

  /** What is known of a beacon that has just been found, in metres and metres a second. */
  private static final double SPREAD = 0.03;

  private static final double SPEED = 1.5;

  private static final long NEVER = -1;

  private final Geometry geometry;
  private final double rate;
  private final double noise;
  private final double agility;
  private final KalmanFilter filter;

  /** The samples of the filter's state, of the last fix and of the next search. */
  private long predicted;

  private long lastFix = NEVER;
  private long nextSearch;

  /** The searches that have failed since the last fix. */
  private long failures;

  private Tracker(Signal signal, Geometry geometry, Arguments settings) {
    this.geometry = geometry;
    rate = signal.rate();
    noise = settings.get(NOISE);
    agility = settings.get(AGILITY);
    filter = new KalmanFilter(geometry);
  }

  /**
   * The tracker of a stream; empty unless it has phases and their geometry.
   *
   * @param settings the values of {@link #KEYS}
   * @throws IllegalArgumentException if the geometry is impossible, with the reason
   */
  public static Optional<Tracker> of(Signal signal, Arguments settings) {
    String stated = signal.attributes().get(GEOMETRY);
    if (!signal.is("phase") || stated == null) {
      return Optional.empty();
    }
    Geometry geometry = Geometry.parse(stated);
    if (geometry.antennas() != signal.channels()) {
      throw new IllegalArgumentException(
          "Invalid geometry of "
              + geometry.antennas()
              + " antennas: the stream has "
              + signal.channels()
              + " channels");
    }
    return Optional.of(new Tracker(signal, geometry, settings));
  }

  /** Takes the next block, by channel and with NaN for a missing phase. */
  public void accept(long firstSample, double[][] values, Consumer<Fix> fixes) {
    for (int i = 0; i < values[0].length; i++) {
      int index = i;
      AntennaPhases phases = new AntennaPhases(geometry, antenna -> values[antenna][index]);
      if (phases.arrays() >= 2) {
        long sample = firstSample + i;
        boolean following = lastFix != NEVER && (double) (sample - lastFix - 1) / rate <= COASTING;
        if (following ? follow(sample, phases) : search(sample, phases)) {
          lastFix = sample;
          fixes.accept(fix(sample, phases, !following));
        }
      }
    }
  }

  /** Phases that do not fit leave the filter as it was. */
  private boolean follow(long sample, AntennaPhases phases) {
    filter.predict((double) (sample - predicted) / rate, agility);
    predicted = sample;
    double[] state = filter.state.clone();
    double[][] covariance = Doubles.copy(filter.covariance);
    filter.update(phases, noise);
    if (phases.coherence(filter.state) >= LOST
        && geometry.holds(filter.state, BeaconSearch.MARGIN)) {
      return true;
    }
    System.arraycopy(state, 0, filter.state, 0, state.length);
    System.arraycopy(covariance, 0, filter.covariance, 0, covariance.length);
    return false;
  }

  private boolean search(long sample, AntennaPhases phases) {
    if (sample < nextSearch) {
      return false;
    }
    double[] point = BeaconSearch.find(phases, filter, noise).orElse(null);
    if (point == null || phases.coherence(point) < FOUND) {
      nextSearch = sample + Math.round(rate * Math.min(PATIENCE, 0.02 * (double) ++failures));
      return false;
    }
    filter.start(point, SPREAD, SPEED);
    filter.update(phases, noise);
    predicted = sample;
    nextSearch = sample + Math.round(rate * COASTING);
    failures = 0;
    return true;
  }

  /**
   * The filter averages noise, but a reflection or an error of calibration stays. So the deviation
   * adds what the phases that are left unexplained would do to a single fix.
   */
  private Fix fix(long sample, AntennaPhases phases, boolean acquired) {
    double coherence = phases.coherence(filter.state);
    double unexplained = -2 * StrictMath.log(Math.min(1, coherence));
    double[] variances = Geometry.variances(geometry.information(filter.state, phases::has));
    List<Double> state = Arrays.stream(filter.state).boxed().toList();
    return new Fix(
        sample,
        state.subList(0, 3),
        state.subList(3, 6),
        IntStream.range(0, 3)
            .mapToObj(
                axis -> Math.sqrt(filter.covariance[axis][axis] + unexplained * variances[axis]))
            .toList(),
        coherence,
        phases.antennas(),
        acquired);
  }

  /** Writes the state. Whoever stores it gives it a version. */
  public void write(DataOutput out) throws IOException {
    Stored.writeLongs(out, predicted, lastFix, nextSearch, failures);
    Doubles.write(out, filter.state);
    Doubles.write(out, filter.covariance);
  }

  /** Gives a new tracker the state that another wrote, which was made with the same arguments. */
  public void read(DataInput in) throws IOException {
    predicted = in.readLong();
    lastFix = in.readLong();
    nextSearch = in.readLong();
    failures = in.readLong();
    Doubles.read(in, filter.state);
    Doubles.read(in, filter.covariance);
  }
}
