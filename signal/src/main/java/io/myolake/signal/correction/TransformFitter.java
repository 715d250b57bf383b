package io.myolake.signal.correction;

import static java.util.Objects.requireNonNull;

import io.myolake.signal.correction.internal.fit.ExpectedGain;
import io.myolake.signal.correction.internal.fit.GestureMatcher;
import io.myolake.signal.correction.internal.fit.GestureMeans;
import io.myolake.signal.correction.internal.fit.MapFit;
import io.myolake.signal.correction.internal.fit.PositionEffects;
import io.myolake.signal.correction.internal.fit.Sharpening;
import io.myolake.signal.correction.internal.fit.SkipReasons;
import io.myolake.signal.correction.internal.gesture.ActivityPattern;
import io.myolake.signal.correction.internal.gesture.FeatureTransform;
import io.myolake.signal.correction.internal.gesture.GestureCounter;
import io.myolake.signal.correction.internal.gesture.GestureShifts;
import io.myolake.signal.correction.internal.gesture.GestureTemplates;
import io.myolake.signal.correction.internal.gesture.RingRotation;
import io.myolake.signal.correction.internal.gesture.VectorMath;
import io.myolake.signal.correction.internal.gesture.WhitenedAxes;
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
final class TransformFitter {
  private static final int ROUNDS = 3;

  /**
   * A map has taken much of the drift away, so sharing under it is this much narrower than under
   * gains.
   */
  private static final double MAPPED_DOUBT = 0.45;

  /** The coverage from which a place counts as showing all gestures. */
  static final double COVERED = 0.78;

  /** The trust from which a gesture counts as found. */
  private static final double FOUND = 0.3;

  /** Activity that gains leave further from the gestures, in standard deviations, is not theirs. */
  private static final double UNLIKE = 1;

  private final GestureTemplates templates;
  private final PostureRotations twists;
  private final KnownPositions.View view;
  private final List<ActivityPattern> raw;
  private final int home;
  private final double[] centring;

  /** These are by place, with one more at the end that stands for any other position. */
  private final List<GestureShifts> known;

  private final List<List<ActivityPattern>> patterns = new ArrayList<>();

  /** The means of those patterns as they were before the turn. */
  private final List<double[][]> plain = new ArrayList<>();

  private final GestureMeans.Attitude[] attitudes;
  private final double[] coverage;

  /** What a fit gives: the rules, and what is then known of the subject's positions. */
  record Result(SessionFit fit, KnownPositions learned) {}

  /**
   * Each pattern must be admitted to some gesture.
   *
   * @param home in the reference session, the place that defines the gestures; else -1
   */
  TransformFitter(
      GestureTemplates templates,
      List<ActivityPattern> raw,
      KnownPositions.View view,
      RingRotation turn,
      int home) {
    this.templates = templates;
    twists = new PostureRotations(templates, raw, view, turn, home);
    this.view = view;
    this.raw = raw;
    this.home = home;
    centring = templates.smoothingOffset;
    known = new ArrayList<>(view.effects.stream().map(KnownPositions.Effect::shifts).toList());
    known.add(GestureShifts.none(templates, 1));
    if (home >= 0) {
      known.set(home, GestureShifts.none(templates, 0));
    }
    attitudes = new GestureMeans.Attitude[known.size()];
    Arrays.fill(attitudes, GestureMeans.Attitude.OPEN);
    coverage = new double[known.size()];

    for (int place = 0; place < known.size(); place++) {
      List<ActivityPattern> own = place == home ? List.of() : ActivityPattern.in(place, raw);
      // In a new position, a lone gesture without a label could be any that the position has moved.
      boolean trusted =
          view.knows(place)
              || GestureCounter.gestures(templates.space, own) >= GestureCounter.ENOUGH;
      own = own.stream().filter(pattern -> trusted || templates.knows(pattern.label)).toList();
      plain.add(meansOf(own));
      patterns.add(
          own.stream().map(pattern -> pattern.at(prepare(pattern.mean, pattern.place))).toList());
    }
  }

  private static double[][] meansOf(List<ActivityPattern> some) {
    return some.stream().map(pattern -> pattern.mean).toArray(double[][]::new);
  }

  private double[] prepare(double[] vector, int place) {
    return FeatureTransform.smooth(
        templates.smoothing,
        twists.turn(place).undo(vector, vector.length, templates.space.channels));
  }

  /**
   * Fits, once.
   *
   * @param start a calibrated fit from whose matching to go on, instead of matching afresh
   * @param margin that of the turn, for the evidence
   */
  Result fit(@Nullable SessionFit start, double margin) {
    List<ActivityPattern> all = patterns.stream().flatMap(List::stream).toList();
    double[] gains = new double[templates.space.guideSize()];
    if (start == null && home < 0 && !all.isEmpty()) {
      GestureMatcher.Result match =
          match(all, GestureMatcher.starts(templates, templates.matchMetric, all));
      if (!isLabelled(all) && match.misfit > UNLIKE * UNLIKE * gains.length) {
        return refuse(SkipReasons.UNLIKE, 0);
      }
      gains = match.offset;
    }
    List<GestureMeans> first =
        start == null
            ? underGains(gains, all.size())
            : byPlace(place -> under(place, earlier(start, place)));
    List<GestureShifts> seen = converge(first);
    if (turnWary(seen)) {
      seen = converge(first);
    }
    int gestures = seen.stream().mapToInt(this::gestures).max().orElseThrow();
    if (gestures < GestureCounter.ENOUGH) {
      return refuse(SkipReasons.UNSURE, gestures);
    }
    PositionEffects effects = new PositionEffects(templates, known, seen);
    boolean calibrated = start != null || isLabelled(raw);
    List<Finished> finished = byPlace(place -> finish(effects, place));
    double usual =
        finished.stream()
            .mapToDouble(Finished::confidence)
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    List<PositionRule> rules = new ArrayList<>();
    Map<Integer, KnownPositions.Effect> learned = new HashMap<>();
    for (int place = 0; place < known.size(); place++) {
      Finished own = finished.get(place);
      rules.add(
          rule(
              Double.isNaN(own.confidence) ? new Finished(own.transform, usual) : own,
              place,
              calibrated ? Correction.Method.CALIBRATED : Correction.Method.LABEL_FREE,
              margin));
      if (place == home || !patterns.get(place).isEmpty()) {
        learned.put(place, new KnownPositions.Effect(twists.twist(place), effects.learned(place)));
      }
    }
    return new Result(new SessionFit(rules), view.with(learned));
  }

  private Result refuse(String reason, int gestures) {
    Correction.Evidence evidence =
        Correction.Evidence.of(ActivityPattern.SECONDS * ActivityPattern.weightOf(raw), gestures);
    return new Result(SessionFit.unchanged(reason, evidence), view.with(Map.of()));
  }

  /** Measures each place's coverage, and says whether some place with patterns falls short. */
  private boolean turnWary(List<GestureShifts> seen) {
    PositionEffects effects = new PositionEffects(templates, known, seen);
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
      attitudes[place] =
          coverage[place] < COVERED ? GestureMeans.Attitude.WARY : GestureMeans.Attitude.OPEN;
    }
    return shortfall;
  }

  /** How many gestures besides rest have been found. */
  private int gestures(GestureShifts seen) {
    return (int)
        IntStream.range(0, templates.count())
            .filter(k -> k != templates.rest && seen.trust(k) > FOUND)
            .count();
  }

  private boolean isLabelled(List<ActivityPattern> some) {
    return some.stream().anyMatch(pattern -> templates.knows(pattern.label));
  }

  private List<GestureShifts> converge(List<GestureMeans> first) {
    List<GestureShifts> seen = byPlace(place -> shifts(place, first.get(place)));
    for (int round = 0; round < ROUNDS; round++) {
      PositionEffects effects = new PositionEffects(templates, known, seen);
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

  private GestureShifts shifts(int place, GestureMeans sharing) {
    if (place != home) {
      return sharing.shifts(attitudes[place], centring);
    }
    GestureShifts shifts = GestureShifts.none(templates, 0);
    Arrays.setAll(
        shifts.means,
        k ->
            VectorMath.minus(
                VectorMath.plus(prepare(templates.means[k], home), 1, centring),
                templates.means[k]));
    return shifts;
  }

  private MapFit.Pull pull(int place) {
    return isLabelled(patterns.get(place))
        ? MapFit.CALIBRATED
        : attitudes[place] == GestureMeans.Attitude.WARY ? MapFit.WARY : MapFit.LABEL_FREE;
  }

  private FeatureTransform transform(PositionEffects effects, int place) {
    return MapFit.of(
        templates, twists.turn(place), centring, effects.in(place), known.get(place), pull(place));
  }

  /** A place's final transform, and its confidence; NaN without patterns. */
  private record Finished(FeatureTransform transform, double confidence) {}

  private Finished finish(PositionEffects effects, int place) {
    FeatureTransform map = transform(effects, place);
    double[][] means = meansOf(patterns.get(place));
    if (means.length == 0) {
      return new Finished(map, Double.NaN);
    }
    double[][] shares = under(place, map).balancedShares(attitudes[place]);
    FeatureTransform bent = Sharpening.of(templates, map, means, shares, pull(place));
    return new Finished(
        bent,
        ExpectedGain.of(
            templates,
            plain.get(place),
            Arrays.stream(means).map(bent::map).toArray(double[][]::new),
            shares));
  }

  private FeatureTransform earlier(SessionFit start, int place) {
    PositionRule rule =
        place < view.positions.size() ? start.nearest(view.positions.get(place)) : start.fallback();
    return requireNonNull(rule.transform());
  }

  private GestureMeans under(int place, FeatureTransform transform) {
    return new GestureMeans(
        templates,
        patterns.get(place),
        vector -> templates.matchMetric.whiten(transform.map(vector)),
        templates.points,
        MAPPED_DOUBT);
  }

  /**
   * Shares out under gains alone: those of the whole session, or a place's own where it shows
   * enough.
   */
  private List<GestureMeans> underGains(double[] shared, int allPatterns) {
    WhitenedAxes metric = templates.matchMetric;
    return byPlace(
        place -> {
          List<ActivityPattern> own = patterns.get(place);
          boolean refine =
              (home >= 0 || own.size() < allPatterns)
                  && GestureCounter.gestures(templates.space, own) >= GestureCounter.ENOUGH;
          double[] offset =
              VectorMath.plus(
                  refine ? match(own, List.of(shared)).offset : shared, 1, metric.whiten(centring));
          double[][] expected =
              own.isEmpty() ? templates.points : metric.whiten(known.get(place).moved(templates));
          return new GestureMeans(
              templates,
              own,
              vector -> VectorMath.plus(metric.whiten(vector), 1, offset),
              expected,
              1);
        });
  }

  private GestureMatcher.Result match(List<ActivityPattern> some, List<double[]> starts) {
    WhitenedAxes metric = templates.matchMetric;
    double[][] points =
        some.stream()
            .map(pattern -> metric.whiten(VectorMath.plus(pattern.mean, 1, centring)))
            .toArray(double[][]::new);
    GestureMatcher matching =
        new GestureMatcher(templates, metric, some, place -> known.get(place).moved(templates));
    return matching.best(points, starts, templates.count() / 2.0);
  }

  /**
   * The share of the differences between the reference's gestures, rest aside, that the corrected
   * means reproduce. Gestures that were never made get the means of others, which no map can part.
   */
  private double coverage(GestureShifts seen, FeatureTransform transform) {
    int[] active = IntStream.range(0, templates.count()).filter(k -> k != templates.rest).toArray();
    double[] centre = new double[templates.points[0].length];
    for (int k : active) {
      VectorMath.add(centre, 1.0 / active.length, templates.points[k]);
    }
    double[][] means = seen.moved(templates);
    double left = 0;
    for (int k : active) {
      double whole = VectorMath.squaredDistance(templates.points[k], centre);
      double error =
          VectorMath.squaredDistance(
              templates.points[k],
              templates.matchMetric.whiten(transform.map(VectorMath.minus(means[k], centring))));
      left += seen.trust(k) < 0.5 ? 1 : Math.min(1, error / whole);
    }
    return 1 - left / active.length;
  }

  private PositionRule rule(Finished finished, int place, Correction.Method method, double margin) {
    boolean other = place == view.positions.size();
    Position position = other ? null : view.positions.get(place);
    List<ActivityPattern> own = other ? raw : ActivityPattern.in(place, raw);
    int gestures = GestureCounter.gestures(templates.space, own);
    double seconds = ActivityPattern.SECONDS * ActivityPattern.weightOf(own);
    if (home >= 0 && (place == home || other || gestures < GestureCounter.ENOUGH)) {
      return PositionRule.unchanged(
          position,
          place == home ? SkipReasons.REFERENCE : SkipReasons.NEW_POSITION,
          Correction.Evidence.of(seconds, gestures));
    }
    FeatureTransform transform = finished.transform;
    double labelled =
        ActivityPattern.SECONDS
            * ActivityPattern.weightOf(
                own.stream().filter(pattern -> templates.knows(pattern.label)).toList());
    return new PositionRule(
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
        finished.confidence,
        transform);
  }

  /** The root mean square distance of patterns from their gestures, for each axis; NaN for none. */
  private double distance(List<ActivityPattern> some, Function<ActivityPattern, double[]> vector) {
    double sum = 0;
    for (ActivityPattern pattern : some) {
      double[] point = templates.matchMetric.whiten(vector.apply(pattern));
      sum +=
          pattern.weight
              * VectorMath.least(templates.distances(point, pattern.label, templates.points));
    }
    return Math.sqrt(sum / ActivityPattern.weightOf(some) / templates.points[0].length);
  }
}
