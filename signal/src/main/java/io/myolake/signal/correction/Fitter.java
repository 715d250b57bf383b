package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a transform for each position, once the turn is known. It alternates between sharing each
 * pattern out among the gestures, and fitting the maps to the gestures' means.
 *
 * <p>It first assumes that each place shows all gestures. Where the result does not bear that out,
 * it starts again and is wary.
 */
final class Fitter {
  private static final int ROUNDS = 3;

  /** Gains alone fit less well than a map, so the first sharing is this much wider. */
  private static final double FIRST_DOUBT = 2;

  /** The coverage from which a place counts as showing all gestures. */
  static final double COVERED = 0.75;

  /** The trust from which a gesture counts as found. */
  private static final double FOUND = 0.3;

  /** Activity that gains leave further from the gestures, in standard deviations, is not theirs. */
  private static final double UNLIKE = 1;

  private final Templates templates;
  private final Twists twists;
  private final Knowledge.View view;
  private final List<Pattern> raw;
  private final int home;
  private final double[] centring;

  /** These are by place, with one more at the end that stands for any other position. */
  private final List<Shifts> known;

  private final List<List<Pattern>> patterns = new ArrayList<>();
  private final Sharing.Attitude[] attitudes;
  private final double[] coverage;

  /** What a fit gives: the rules, and what is then known of the subject's positions. */
  record Result(Fit fit, Knowledge learned) {}

  /**
   * Each pattern must be admitted to some gesture.
   *
   * @param home in the reference session, the place that defines the gestures; else -1
   */
  Fitter(Templates templates, List<Pattern> raw, Knowledge.View view, Turn turn, int home) {
    this.templates = templates;
    twists = new Twists(templates, raw, view, turn, home);
    this.view = view;
    this.raw = raw;
    this.home = home;
    centring = templates.smoothingOffset;
    known = new ArrayList<>(view.effects.stream().map(Knowledge.Effect::shifts).toList());
    known.add(Shifts.none(templates, 1));
    if (home >= 0) {
      known.set(home, Shifts.none(templates, 0));
    }
    attitudes = new Sharing.Attitude[known.size()];
    Arrays.fill(attitudes, Sharing.Attitude.OPEN);
    coverage = new double[known.size()];

    for (int place = 0; place < known.size(); place++) {
      List<Pattern> own = place == home ? List.of() : Pattern.in(place, raw);
      // In a new position, a lone gesture without a label could be any that the position has moved.
      boolean trusted =
          view.knows(place) || Variety.gestures(templates.space, own) >= Variety.ENOUGH;
      patterns.add(
          own.stream()
              .filter(pattern -> trusted || templates.knows(pattern.label))
              .map(
                  pattern ->
                      new Pattern(
                          prepare(pattern.mean, pattern.place),
                          pattern.weight,
                          pattern.label,
                          pattern.place))
              .toList());
    }
  }

  private double[] prepare(double[] vector, int place) {
    return Transform.smooth(
        templates.smoothing,
        twists.turn(place).undo(vector, vector.length, templates.space.channels));
  }

  /**
   * Fits, once.
   *
   * @param start a calibrated fit from whose matching to go on, instead of matching afresh
   * @param margin that of the turn, for the evidence
   */
  Result fit(@Nullable Fit start, double margin) {
    List<Pattern> all = patterns.stream().flatMap(List::stream).toList();
    double[] gains = new double[templates.space.guideSize()];
    if (start == null && home < 0 && !all.isEmpty()) {
      Matching.Result match = match(all, Matching.starts(templates, templates.matchMetric, all));
      if (!isLabelled(all) && match.misfit > UNLIKE * UNLIKE * gains.length) {
        return refuse(Reasons.UNLIKE, 0);
      }
      gains = match.offset;
    }
    List<Sharing> first =
        start == null
            ? underGains(gains, all.size())
            : byPlace(place -> under(place, earlier(start, place)));
    List<Shifts> seen = converge(first);
    if (turnWary(seen)) {
      seen = converge(first);
    }
    int gestures = seen.stream().mapToInt(this::gestures).max().orElseThrow();
    if (gestures < Variety.ENOUGH) {
      return refuse(Reasons.UNSURE, gestures);
    }
    Effects effects = new Effects(templates, known, seen);
    boolean calibrated = start != null || isLabelled(raw);
    List<Rule> rules = new ArrayList<>();
    Map<Integer, Knowledge.Effect> learned = new HashMap<>();
    for (int place = 0; place < known.size(); place++) {
      rules.add(
          rule(
              effects,
              place,
              calibrated ? Correction.Method.CALIBRATED : Correction.Method.LABEL_FREE,
              margin));
      if (place == home || !patterns.get(place).isEmpty()) {
        learned.put(place, new Knowledge.Effect(twists.twist(place), effects.learned(place)));
      }
    }
    return new Result(new Fit(rules), view.with(learned));
  }

  private Result refuse(String reason, int gestures) {
    Correction.Evidence evidence =
        Correction.Evidence.of(Pattern.SECONDS * Pattern.weightOf(raw), gestures);
    return new Result(Fit.unchanged(reason, evidence), view.with(Map.of()));
  }

  /** Measures each place's coverage, and says whether some place with patterns falls short. */
  private boolean turnWary(List<Shifts> seen) {
    Effects effects = new Effects(templates, known, seen);
    boolean shortfall = false;
    double best = 0;
    for (int place = 0; place < known.size(); place++) {
      if (!patterns.get(place).isEmpty()) {
        coverage[place] = coverage(seen.get(place), transform(effects, place));
        shortfall |= coverage[place] < COVERED;
        best = Math.max(best, coverage[place]);
      }
    }
    for (int place = 0; place < known.size(); place++) {
      // A place without patterns goes by what the others show.
      coverage[place] = patterns.get(place).isEmpty() ? best : coverage[place];
      attitudes[place] = coverage[place] < COVERED ? Sharing.Attitude.WARY : Sharing.Attitude.OPEN;
    }
    return shortfall;
  }

  /** How many gestures besides rest have been found. */
  private int gestures(Shifts seen) {
    return (int)
        IntStream.range(0, templates.count())
            .filter(k -> k != templates.rest && seen.trust(k) > FOUND)
            .count();
  }

  private boolean isLabelled(List<Pattern> some) {
    return some.stream().anyMatch(pattern -> templates.knows(pattern.label));
  }

  private List<Shifts> converge(List<Sharing> first) {
    List<Shifts> seen = byPlace(place -> shifts(place, first.get(place)));
    for (int round = 0; round < ROUNDS; round++) {
      Effects effects = new Effects(templates, known, seen);
      seen =
          byPlace(
              place ->
                  shifts(
                      place,
                      patterns.get(place).isEmpty()
                          ? first.get(place)
                          : under(place, transform(effects, place))));
    }
    return seen;
  }

  private <T> List<T> byPlace(IntFunction<T> each) {
    return IntStream.range(0, known.size()).mapToObj(each).toList();
  }

  private Shifts shifts(int place, Sharing sharing) {
    if (place != home) {
      return sharing.shifts(attitudes[place], centring);
    }
    Shifts shifts = Shifts.none(templates, 0);
    Arrays.setAll(
        shifts.means,
        k ->
            Vectors.minus(
                Vectors.plus(prepare(templates.means[k], home), 1, centring), templates.means[k]));
    return shifts;
  }

  private Transform transform(Effects effects, int place) {
    MapFit.Pull pull =
        isLabelled(patterns.get(place))
            ? MapFit.CALIBRATED
            : attitudes[place] == Sharing.Attitude.WARY ? MapFit.WARY : MapFit.LABEL_FREE;
    return MapFit.of(templates, twists.turn(place), centring, effects.in(place), pull);
  }

  private Transform earlier(Fit start, int place) {
    Rule rule =
        place < view.positions.size() ? start.nearest(view.positions.get(place)) : start.fallback();
    return requireNonNull(rule.transform());
  }

  private Sharing under(int place, Transform transform) {
    return new Sharing(
        templates,
        patterns.get(place),
        vector -> templates.matchMetric.whiten(transform.map(vector)),
        templates.points,
        1);
  }

  /**
   * Shares out under gains alone: those of the whole session, or a place's own where it shows
   * enough.
   */
  private List<Sharing> underGains(double[] shared, int allPatterns) {
    Metric metric = templates.matchMetric;
    return byPlace(
        place -> {
          List<Pattern> own = patterns.get(place);
          boolean refine =
              (home >= 0 || own.size() < allPatterns)
                  && Variety.gestures(templates.space, own) >= Variety.ENOUGH;
          double[] offset =
              Vectors.plus(
                  refine ? match(own, List.of(shared)).offset : shared, 1, metric.whiten(centring));
          double[][] expected =
              own.isEmpty() ? templates.points : metric.whiten(known.get(place).moved(templates));
          return new Sharing(
              templates,
              own,
              vector -> Vectors.plus(metric.whiten(vector), 1, offset),
              expected,
              FIRST_DOUBT);
        });
  }

  private Matching.Result match(List<Pattern> some, List<double[]> starts) {
    Metric metric = templates.matchMetric;
    double[][] points =
        some.stream()
            .map(pattern -> metric.whiten(Vectors.plus(pattern.mean, 1, centring)))
            .toArray(double[][]::new);
    Matching matching =
        new Matching(templates, metric, some, place -> known.get(place).moved(templates));
    return matching.best(points, starts, templates.count() / 2.0);
  }

  /**
   * The share of the differences between the reference's gestures, rest aside, that the corrected
   * means reproduce. Gestures that were never made get the means of others, which no map can part.
   */
  private double coverage(Shifts seen, Transform transform) {
    int[] active = IntStream.range(0, templates.count()).filter(k -> k != templates.rest).toArray();
    double[] centre = new double[templates.points[0].length];
    for (int k : active) {
      Vectors.add(centre, 1.0 / active.length, templates.points[k]);
    }
    double[][] means = seen.moved(templates);
    double left = 0;
    for (int k : active) {
      double whole = Vectors.squaredDistance(templates.points[k], centre);
      double error =
          Vectors.squaredDistance(
              templates.points[k],
              templates.matchMetric.whiten(transform.map(Vectors.minus(means[k], centring))));
      left += seen.trust(k) < 0.5 ? 1 : Math.min(1, error / whole);
    }
    return 1 - left / active.length;
  }

  private Rule rule(Effects effects, int place, Correction.Method method, double margin) {
    boolean other = place == view.positions.size();
    Position position = other ? null : view.positions.get(place);
    List<Pattern> own = other ? raw : Pattern.in(place, raw);
    int gestures = Variety.gestures(templates.space, own);
    double seconds = Pattern.SECONDS * Pattern.weightOf(own);
    if (home >= 0 && (place == home || other || gestures < Variety.ENOUGH)) {
      return Rule.unchanged(
          position,
          place == home ? Reasons.REFERENCE : Reasons.NEW_POSITION,
          Correction.Evidence.of(seconds, gestures));
    }
    Transform transform = transform(effects, place);
    double labelled =
        Pattern.SECONDS
            * Pattern.weightOf(
                own.stream().filter(pattern -> templates.knows(pattern.label)).toList());
    return new Rule(
        position,
        method,
        null,
        new Correction.Evidence(
            seconds,
            labelled,
            gestures,
            0,
            view.knows(place),
            margin,
            coverage[place],
            distance(own, pattern -> pattern.mean),
            distance(own, pattern -> transform.map(prepare(pattern.mean, pattern.place)))),
        transform);
  }

  /** The root mean square distance of patterns from their gestures, for each axis; NaN for none. */
  private double distance(List<Pattern> some, Function<Pattern, double[]> vector) {
    double sum = 0;
    for (Pattern pattern : some) {
      double[] point = templates.matchMetric.whiten(vector.apply(pattern));
      sum +=
          pattern.weight
              * Arrays.stream(templates.distances(point, pattern.label, templates.points))
                  .min()
                  .orElseThrow();
    }
    return Math.sqrt(sum / Pattern.weightOf(some) / templates.points[0].length);
  }
}
