package io.myolake.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Where the antennas that locate a beacon are, and where it may be. A profile states it, and it
 * reaches the job as the attributes of a phase stream. Lengths are in metres.
 */
public final class Geometry {
  /** Its keys in a profile's section on the radio. */
  public static final List<String> KEYS = List.of("carrier", "region", "arrays");

  private static final double LIGHT = 299_792_458;
  private static final double FURTHEST = 1000;
  private static final int MOST_ARRAYS = 8;
  private static final int MOST_ANTENNAS = 32;

  /** In wavelengths. The search for a beacon grows with the square of an array's width. */
  private static final double WIDEST = 40;

  private static final double CLOSEST = 0.1;

  private final double carrier;
  private final double[] low;
  private final double[] high;
  private final List<double[]> antennas = new ArrayList<>();
  private final List<Double> offsets = new ArrayList<>();

  /** The first antenna of each array, and then their number. */
  private final int[] starts;

  private Geometry(Setting radio) {
    carrier = radio.get("carrier").number(1e6, 1e12);
    Setting region = radio.get("region");
    region.entries("profile key", List.of("from", "to"));
    low = point(region.get("from"));
    high = point(region.get("to"));
    if (IntStream.range(0, 3).anyMatch(axis -> low[axis] >= high[axis])) {
      throw region.invalid("each of x, y and z must be less in from than in to");
    }
    Setting list = radio.get("arrays");
    if (!list.isList() || list.items().size() < 2 || list.items().size() > MOST_ARRAYS) {
      throw list.invalid(
          "must be a list of 2 to "
              + MOST_ARRAYS
              + " arrays, since one alone shows a direction but no distance");
    }
    starts = new int[list.items().size() + 1];
    for (int array = 0; array < arrays(); array++) {
      Setting item = list.numberedItems().get(array);
      add(item);
      starts[array + 1] = antennas.size();
      check(array, item);
    }
    checkView(list);
  }

  /**
   * Reads a profile's section on the radio.
   *
   * @throws IllegalArgumentException with the reason why no position can be found with it
   */
  public static Geometry of(Setting radio) {
    return new Geometry(radio);
  }

  /** Reads the attribute that {@link #toString} gave. */
  public static Geometry parse(String yaml) {
    return new Geometry(Setting.of(Yaml.read(yaml.getBytes(UTF_8))));
  }

  private static double[] point(Setting setting) {
    if (!setting.isList() || setting.items().size() != 3) {
      throw setting.invalid("must be [x, y, z], in metres");
    }
    return setting.items().stream().mapToDouble(item -> item.number(-FURTHEST, FURTHEST)).toArray();
  }

  private void add(Setting array) {
    array.entries("profile key", List.of("at", "antennas", "offsets"));
    double[] origin = array.get("at").isSet() ? point(array.get("at")) : new double[3];
    Setting list = array.get("antennas");
    if (!list.isList() || list.items().size() < 3 || list.items().size() > MOST_ANTENNAS) {
      throw list.invalid("must be a list of 3 to " + MOST_ANTENNAS + " places");
    }
    Setting degrees = array.get("offsets");
    if (degrees.isSet() && degrees.items().size() != list.items().size()) {
      throw degrees.invalid(
          "must have a number for each of the " + list.items().size() + " antennas");
    }
    for (int i = 0; i < list.items().size(); i++) {
      double[] place = point(list.numberedItems().get(i));
      Arrays.setAll(place, axis -> Math.rint((place[axis] + origin[axis]) * 1e6) / 1e6);
      antennas.add(place);
      offsets.add(degrees.isSet() ? degrees.items().get(i).number(-360, 360) : 0);
    }
  }

  private void check(int array, Setting item) {
    for (int one = first(array); one < first(array + 1); one++) {
      if (holds(antennas.get(one), 0)) {
        throw item.invalid(
            "antenna "
                + (one - first(array) + 1)
                + " lies inside the region, so the beacon could be on either side of it");
      }
      for (int other = first(array); other < one; other++) {
        double apart = distance(one, antennas.get(other)) / wavelength();
        if (apart < CLOSEST || apart > WIDEST) {
          throw item.invalid(
              String.format(
                  Locale.ROOT,
                  "antennas %d and %d are %.1f wavelengths apart, and must be %s to %s. Lengths are in metres, and the carrier in Hz",
                  other - first(array) + 1,
                  one - first(array) + 1,
                  apart,
                  Numbers.plain(CLOSEST),
                  Numbers.plain(WIDEST)));
        }
      }
    }
  }

  /** A step of a metre in any direction must change some phases by far more than their noise. */
  private void checkView(Setting list) {
    double[] centre = centre();
    double[][] information = information(centre, antenna -> true);
    if (!(Arrays.stream(variances(information)).sum() < 4)) {
      throw list.invalid(
          "they cannot fix a position in the middle of the region. Set the arrays further apart, and spread each one's antennas over a plane that faces the region");
    }
  }

  /** In metres. */
  public double wavelength() {
    return LIGHT / carrier;
  }

  /** In Hz. */
  public double carrier() {
    return carrier;
  }

  /** How many arrays there are. */
  public int arrays() {
    return starts.length - 1;
  }

  /** How many antennas they have together. */
  public int antennas() {
    return antennas.size();
  }

  /**
   * The number of an array's first antenna. All count from 0, and the one after the last array is
   * their count.
   */
  public int first(int array) {
    return starts[array];
  }

  /** One coordinate of an antenna. */
  public double place(int antenna, int axis) {
    return antennas.get(antenna)[axis];
  }

  /** The phase that an antenna's own wiring adds, in radians. */
  public double offset(int antenna) {
    return Math.toRadians(offsets.get(antenna));
  }

  /** From an antenna to a point. */
  public double distance(int antenna, double[] point) {
    double[] place = antennas.get(antenna);
    double x = point[0] - place[0];
    double y = point[1] - place[1];
    double z = point[2] - place[2];
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** The point of the region at some shares of its sides. */
  public double[] within(double... shares) {
    return IntStream.range(0, 3)
        .mapToDouble(axis -> low[axis] + shares[axis] * (high[axis] - low[axis]))
        .toArray();
  }

  /** The middle of the region. */
  double[] centre() {
    return within(0.5, 0.5, 0.5);
  }

  /** Whether a point lies in the region, or within a margin of it. */
  public boolean holds(double[] point, double margin) {
    return IntStream.range(0, 3)
        .allMatch(axis -> point[axis] >= low[axis] - margin && point[axis] <= high[axis] + margin);
  }

  /**
   * The Fisher information about a point that some antennas give with a phase noise of one radian.
   */
  public double[][] information(double[] point, IntPredicate working) {
    double[][] information = new double[3][3];
    for (int array = 0; array < arrays(); array++) {
      double[] sums = new double[3];
      int count = 0;
      for (int antenna = first(array); antenna < first(array + 1); antenna++) {
        if (working.test(antenna)) {
          double[] slope = new double[3];
          double scale = 2 * Math.PI / wavelength() / distance(antenna, point);
          for (int axis = 0; axis < 3; axis++) {
            slope[axis] = scale * (point[axis] - place(antenna, axis));
            sums[axis] += slope[axis];
          }
          addSquare(information, slope, 1);
          count++;
        }
      }
      // What all antennas of an array share is lost to its oscillator.
      addSquare(information, sums, -1.0 / Math.max(1, count));
    }
    return information;
  }

  private static void addSquare(double[][] matrix, double[] vector, double weight) {
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        matrix[row][column] += weight * vector[row] * vector[column];
      }
    }
  }

  /** The diagonal of the inverse of such information; infinite if it has none. */
  public static double[] variances(double[][] m) {
    double[] minors = {
      m[1][1] * m[2][2] - m[1][2] * m[1][2],
      m[0][0] * m[2][2] - m[0][2] * m[0][2],
      m[0][0] * m[1][1] - m[0][1] * m[0][1]
    };
    double determinant =
        m[0][0] * minors[0]
            - m[0][1] * (m[0][1] * m[2][2] - m[1][2] * m[0][2])
            + m[0][2] * (m[0][1] * m[1][2] - m[1][1] * m[0][2]);
    return Arrays.stream(minors)
        .map(
            minor ->
                determinant > 1e-6 && minor > 0 ? minor / determinant : Double.POSITIVE_INFINITY)
        .toArray();
  }

  /** As JSON, in the form of a profile. */
  @Override
  public String toString() {
    Function<double[], List<Double>> list = point -> Arrays.stream(point).boxed().toList();
    List<Object> arrays = new ArrayList<>();
    for (int array = 0; array < arrays(); array++) {
      Map<String, Object> tree =
          new TreeMap<>(
              Map.of(
                  "antennas",
                  antennas.subList(first(array), first(array + 1)).stream().map(list).toList()));
      List<Double> own = offsets.subList(first(array), first(array + 1));
      if (own.stream().anyMatch(offset -> offset != 0)) {
        tree.put("offsets", own);
      }
      arrays.add(tree);
    }
    return Yaml.json(
        new TreeMap<>(
            Map.of(
                "carrier",
                carrier,
                "arrays",
                arrays,
                "region",
                new TreeMap<>(Map.of("from", list.apply(low), "to", list.apply(high))))));
  }
}
